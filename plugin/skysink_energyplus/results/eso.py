"""EnergyPlus's standard output file: its hourly values, and its totals over each period."""

import mmap
import re
from collections.abc import Callable, Iterable, Iterator
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from skysink.physics.spectrum import Array

OUTPUT_FILE = "eplusout.eso"
JOULES_PER_KWH = 3.6e6

_STAMP = ["period", "month", "day", "hour"]
# A line of the dictionary: number, count, key unless it is a meter, name. None with a schedule.
_ENTRY = re.compile(
    r"^(\d+),\d+,(?:([^,\n]*),)?([^,\n]*?) \[[^\]\n]*\] !(?:(Hourly)|RunPeriod \[.*\]) *\r?$",
    re.MULTILINE,
)
_PERIOD_LINE = re.compile(rb"\n1,([^\r\n]*)")
_TIME = 2  # the number of the lines that give the month, the day and the hour
_TIME_LINE = re.compile(rb"\n2,[^,]*,([^,]*),([^,]*),[^,]*,([^,]*)")
_BLOCK = 2**24  # bytes


class _Period(NamedTuple):
    """A simulated environment, and where its lines lie in the file."""

    name: str
    start: int
    end: int


class Name(NamedTuple):
    """Of a variable, with its key in capitals; or of a meter, which has no key."""

    key: str
    variable: str


class Output(NamedTuple):
    """What a simulation reported, over the periods that count.

    Attributes
    ----------
    stamps : ``period``, ``month``, ``day`` and ``hour`` of each hour.
    totals : Of what was reported once a period. Not their extremes, which EnergyPlus carries
        over from one period to the next.
    """

    stamps: pd.DataFrame
    hourly: dict[Name, pd.Series]
    totals: dict[Name, float]

    def by_key(self, variable: str) -> pd.DataFrame:
        """An hourly variable, with a column for each key that has it."""
        found = {name.key: rows for name, rows in self.hourly.items() if name.variable == variable}
        return pd.DataFrame(found, self.stamps.index)

    def summed(self, names: Iterable[Name]) -> pd.Series:
        """The sum in each hour of those variables and meters that the building has."""
        found = (self.hourly[name] for name in names if name in self.hourly)
        return sum(found, pd.Series(0.0, self.stamps.index))


def capitals(key: str) -> str:
    """Spell a name as the output does, which leaves accented letters as they are."""
    return key.encode().upper().decode()


def is_complete(folder: Path) -> bool:
    """Whether the output has its last lines. EnergyPlus does not notice a full disk."""
    file = folder / OUTPUT_FILE
    if not file.is_file():
        return False
    with file.open("rb") as stream:
        stream.seek(max(file.stat().st_size - 200, 0))
        return b"Number of Records Written" in stream.read()


def read_output(
    folder: Path, wanted: Callable[[Name], bool], periods: Iterable[Iterable[str]]
) -> Output:
    """Read the hourly values that are ``wanted``, and every total.

    Parameters
    ----------
    periods : Groups of names. Only the first group that was simulated counts, or else all does.
    """
    with (
        (folder / OUTPUT_FILE).open("rb") as stream,
        mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as content,
    ):
        start = max(content.find(b"End of Data Dictionary"), 0)
        hourly, whole = _dictionary(content[:start].decode("utf-8", "replace"), wanted)
        stamps: list[tuple[str | int, ...]] = []
        parts = [np.empty((0, 2))]
        for period in _kept(list(_periods(content, start)), periods):
            times = _TIME_LINE.findall(content, period.start, period.end)
            rows = _rows(content, period, [_TIME, *hourly, *whole])
            # Steps have such lines too, so an hour's is the one before its first value.
            places = np.cumsum(rows[:, 0] == _TIME)[rows[:, 0] == next(iter(hourly), -1)] - 1
            stamps += [(period.name, *map(int, times[place])) for place in places.tolist()]
            parts.append(rows)
    numbers, values = np.concatenate(parts).T
    places_of = pd.Series(values).groupby(numbers).indices
    found = {number: values[places_of.get(number, [])] for number in (*hourly, *whole)}
    return Output(
        pd.DataFrame(stamps, columns=_STAMP).astype({"period": str}),
        {name: pd.Series(found[number]) for number, name in hourly.items()},
        {name: float(found[number].sum()) for number, name in whole.items()},
    )


def _dictionary(
    text: str, wanted: Callable[[Name], bool]
) -> tuple[dict[int, Name], dict[int, Name]]:
    """The hourly names and the totals' by their numbers, each once though asked for twice."""
    hourly, whole = {}, {}
    for number, key, variable, is_hourly in _ENTRY.findall(text):
        name = Name(capitals(key), variable)
        if not is_hourly:
            whole[name] = int(number)
        elif wanted(name):
            hourly[name] = int(number)
    return {n: name for name, n in hourly.items()}, {n: name for name, n in whole.items()}


def _periods(content: mmap.mmap, start: int) -> Iterator[_Period]:
    last = content.rfind(b"\nEnd of Data", start)
    heads = list(_PERIOD_LINE.finditer(content, start))
    ends = [*(head.start() for head in heads[1:]), last if last >= 0 else len(content)]
    for head, end in zip(heads, ends, strict=False):
        name = head[1].rsplit(b",", 4)[0].decode("utf-8", "replace").strip()
        yield _Period(name, head.end(), end)


def _kept(periods: list[_Period], groups: Iterable[Iterable[str]]) -> list[_Period]:
    for group in groups:
        names = {name.casefold() for name in group}
        if kept := [period for period in periods if period.name.casefold() in names]:
            return kept
    return periods


def _rows(content: mmap.mmap, period: _Period, numbers: list[int]) -> Array:
    """The number and the first value of each line that has one of these numbers."""
    parts, start = [np.empty((0, 2))], period.start
    # In blocks, since the model's own outputs may fill gigabytes.
    while start < period.end:
        end = content.find(b"\n", start + _BLOCK, period.end)
        end = period.end if end < 0 else end
        block = BytesIO(b"number,value" + content[start:end])
        rows = pd.read_csv(block, usecols=[0, 1], index_col=False, dtype=float).to_numpy()
        parts.append(rows[np.isin(rows[:, 0], numbers)])
        start = end
    return np.concatenate(parts)
