"""Packed files are opened, and oversized ones are refused before they fill the memory."""

import gzip
import re
import subprocess
import sys
import tracemalloc
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import skysink
from benchmarks import limits
from skysink.errors import InputError
from skysink.files import cells, stamps, table_output
from skysink.files.table import parse_table, read_table
from skysink.files.text import read_text
from skysink.files.times import read_times
from tests.marks import long


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def test_a_zip_gives_the_sky_of_the_one_epw_inside(cases):
    cases /= "weather"
    inside, plain = (skysink.sky(cases / name) for name in ("epw-in.zip", "reference-tenths.epw"))
    pd.testing.assert_frame_equal(inside, plain)


def test_a_zip_of_one_file_is_that_file_whatever_a_mac_adds(tmp_path):
    files = {"folder/": "", "folder/a.csv": "1,2\n", "__MACOSX/folder/._a.csv": "\0"}
    assert read_text(zipped(tmp_path / "f", files)) == "1,2\n"


def test_a_workbook_with_more_rows_than_excel_has_is_refused(tmp_path):
    limits.workbook(tmp_path / "f", 1_100_000)
    with pytest.raises(InputError, match="over 1,048,576 rows"):
        read_table(tmp_path / "f")


def test_a_zip_of_two_epws_names_them(tmp_path):
    with pytest.raises(InputError, match=r"holds 'a\.epw', 'b\.epw'\. Unpack it"):
        skysink.sky(zipped(tmp_path / "f", {"a.epw": "1", "b.epw": "2"}))


def test_a_cut_zip_is_called_damaged(tmp_path):
    path = zipped(tmp_path / "f", {"a.epw": "1"})
    path.write_bytes(path.read_bytes()[:-30])
    with pytest.raises(InputError, match="zip file is damaged"):
        read_text(path)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: path.write_bytes(gzip.compress(b"1,2\n" * 2**20) * 1100), "over the limit"),
        (lambda path: zipped(path, {"a.epw": bytes(2**27 + 1)}), "over the limit"),
        (lambda path: path.write_bytes(b"x,y\n" + b"1," * 2**20), "line 2: the line is over 1 MiB"),
        (lambda path: path.write_bytes((b"1," * 20_000 + b"\n") * 9), "over 16,384 columns"),
        long(lambda path: limits.workbook(path, 1_100_000), "over 1,048,576 rows"),
    ],
    ids=["gzip", "zip", "line", "columns", "workbook"],
)
def test_what_is_oversized_is_refused_in_little_memory(tmp_path, make, cause):
    make(tmp_path / "f")
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            read_table(tmp_path / "f")
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()


def test_a_row_far_down_a_workbook_is_not_dropped_in_silence(tmp_path):
    book = openpyxl.Workbook()
    for row in ([1, 2], [3, 4], [5, 6]):
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    with zipfile.ZipFile(tmp_path / "t.xlsx") as old:
        far = {
            n: re.sub(rb'r="(\w?)3"', rb'r="\g<1>21000000"', old.read(n)) for n in old.namelist()
        }
    with pytest.raises(InputError, match="over 1,048,576 rows"):
        read_table(zipped(tmp_path / "far.xlsx", far))


def test_running_out_of_memory_is_one_message(tmp_path):
    with (tmp_path / "f").open("wb") as stream:
        stream.truncate(3 * 2**30)
    code = (
        "import resource, sys, skysink.longwave.output; from skysink.cli.main import main; "
        "import psutil; room = psutil.Process().memory_info().vms + 2**30; "
        "resource.setrlimit(resource.RLIMIT_AS, (room, room)); sys.exit(main(sys.argv[1:]))"
    )
    words = [sys.executable, "-c", code, "sky", tmp_path / "f"]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 1
    assert re.fullmatch(r"skysink: ran out of memory.*\n", done.stderr)


def test_the_order_of_a_date_is_settled_over_all_blocks(monkeypatch):
    monkeypatch.setattr(stamps, "LONG", 4)
    rows = "".join(f"02/{day:02}/2024 01:00Z,1\n" for day in range(1, 15))
    times = read_times(parse_table(f"time,x\n{rows}", "t"))
    assert times.equals(pd.date_range("2024-02-01 01:00Z", periods=14).as_unit("us"))


def test_a_table_written_in_blocks_reads_back_as_one(monkeypatch, tmp_path):
    monkeypatch.setattr(table_output, "LONG", 4)
    table_output.write_table(pd.DataFrame({"x": np.arange(10)}), tmp_path / "t.csv")
    assert pd.read_csv(tmp_path / "t.csv")["x"].tolist() == list(range(10))


def test_a_long_tables_column_is_refused_by_line_only_when_it_is_needed(monkeypatch):
    monkeypatch.setattr(cells, "LONG", 4)
    table = parse_table("x,y\n" + "1,2\n" * 8 + "3,wet\n4,5\n", "t")
    read = table.reader(1, "y")
    np.testing.assert_equal(read(strict=False), [*[2] * 8, np.nan, 5])
    with pytest.raises(InputError, match="line 10: y is 'wet'"):
        read(strict=True)
