"""Result tables as CSV or Parquet."""

from typing import TextIO

import numpy as np
import pandas as pd

from skysink.files.cells import LONG
from skysink.files.output import StrPath, check_output, whole_file

TABLE_SUFFIXES = (".csv", ".parquet")
FORMAT_VERSION = 1
_NUMBER = ".9g"
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_table(table: pd.DataFrame, path: StrPath) -> None:
    """Write a table whole, as CSV or Parquet by the suffix. Times, or a named index, are kept.

    In CSV, times are ISO 8601 with their offset, and text that a spreadsheet would run as a
    formula gets a leading apostrophe.
    """
    path = check_output(path, suffixes=TABLE_SUFFIXES)
    if isinstance(table.index, pd.DatetimeIndex) and not table.index.name and "time" not in table:
        table = table.rename_axis("time")
    flat = table.reset_index(drop=table.index.names == [None])
    with whole_file(path) as scratch:
        if path.suffix.lower() == ".parquet":
            flat.attrs = {**table.attrs, "skysink_format": FORMAT_VERSION}
            flat.to_parquet(scratch, index=False)
        else:
            with scratch.open("w", encoding="utf-8", newline="") as stream:
                _write_csv(flat, stream)


def _write_csv(table: pd.DataFrame, stream: TextIO) -> None:
    """In blocks, because a table takes many times the room as text."""
    for start in range(0, max(len(table), 1), LONG):
        rows = table.iloc[start : start + LONG]
        text = pd.DataFrame({_as_text(name): _csv_column(rows[name]) for name in rows})
        text.to_csv(
            stream, header=not start, index=False, float_format=f"%{_NUMBER}", lineterminator="\n"
        )


def _csv_column(column: pd.Series) -> pd.Series:
    if pd.api.types.is_datetime64_any_dtype(column):
        return _iso_times(column)
    if column.dtype == np.float64:
        # Pandas would take three times as long, as it asks of each number if it is missing.
        text = [format(number, _NUMBER) for number in column.tolist()]
        return pd.Series(text, column.index, dtype=object).where(column.notna())
    if pd.api.types.is_numeric_dtype(column):
        return column
    return column.astype(object).map(_as_text)


def _iso_times(times: pd.Series) -> pd.Series:
    """Format as ``isoformat`` does, but for the whole column at once."""
    local = times.dt.tz_localize(None)
    unit = "us" if times.dt.microsecond.any() else "s"
    text = pd.Series(local.to_numpy().astype(f"datetime64[{unit}]").astype(np.str_), times.index)
    if times.dt.tz is not None:
        minutes = (local - times.dt.tz_convert(None)).dt.total_seconds() // 60
        offsets = {
            m: f"{'-' if m < 0 else '+'}{abs(m) // 60:02.0f}:{abs(m) % 60:02.0f}"
            for m in minutes.dropna().unique()
        }
        text = text + minutes.map(offsets)
    return text.where(times.notna())


def _as_text(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value
