"""What users stored with a release opens whole, and runs as it did."""

import json
import re
import shutil

import numpy as np
import pandas as pd
import pytest

import skysink
from skysink.sweep import run_study
from skysink_energyplus import compare, prepare, run
from tests.energyplus.support import FACE, read_eso, run_stock


@pytest.fixture(params=["b9bd9fa", "bc9c463"])
def stored(request, shared, tmp_path):
    """A writable copy of a release's files."""
    original = shared / "released" / request.param
    folder = shutil.copytree(original, tmp_path / "stored", copy_function=shutil.copyfile)
    for path in (folder, *folder.rglob("*")):
        path.chmod(0o755)
    return folder


def test_a_prepared_folder_still_runs_in_a_stock_energyplus(stored, stock, out):
    status, errors = run_stock(stock, stored / "prepared")
    assert status == 0, errors
    expected = stored / "simulated"
    if (coating := stored / "coating.toml").exists():
        # This one was prepared with its coating file, and never run.
        inputs = stored / "box.idf", stored / "june.epw"
        expected = run(*inputs, out, radiators={"lid": coating}).directory
    now, then = (read_eso(folder, "Hourly") for folder in (stored / "prepared", expected))
    np.testing.assert_allclose(now["LID", FACE], then["LID", FACE], atol=1e-4)


@pytest.mark.parametrize(("name", "work"), [("prepared", prepare), ("simulated", compare)])
def test_a_folder_is_known_as_ours_and_replaced_whole(stored, name, work):
    folder = stored / name
    (folder / "notes.txt").write_text("mine")
    work(stored / "box.idf", stored / "june.epw", folder, radiators={"lid": "pdms"})
    listed = json.loads((folder / "skysink.json").read_text())["files"]
    found = {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}
    assert found == {*listed, "skysink.json", "notes.txt"}


def test_energyplus_still_reports_all_that_it_did_each_hour(stored, out):
    def hourly(folder):
        text = (folder / "eplusout.eso").read_text()
        return set(re.findall(r"(?m)^\d+,\d+,(.*) !Hourly", text))

    run(stored / "box.idf", stored / "june.epw", out, radiators={"lid": "pdms"})
    assert hourly(stored / "simulated") <= hourly(out)


def test_a_study_goes_on_in_its_folder_with_every_row_and_column(stored):
    then = pd.read_parquet(stored / "study" / "results.parquet")
    now = run_study(stored / "study.toml", stored / "study", workers=1)
    assert (now["status"] == then["status"]).all()
    assert [name for name in now if name in then] == list(then)
    np.testing.assert_allclose(now["sky_depression"], then["sky_depression"], atol=1e-6)


def test_a_parquet_table_reads_back_whole(stored):
    then = pd.read_parquet(stored / "sky.parquet").set_index("time")
    now = skysink.sky(stored / "sky.parquet", "file")
    assert now.index.equals(then.index)
    np.testing.assert_allclose(now["temp_sky"], then["temp_sky"], atol=1e-9)
