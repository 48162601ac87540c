"""The FMUs in real hosts: FMPy's solvers, libcosim and a C program."""

import json
import re
import runpy
import shutil
import subprocess
import sys

import fmpy
import numpy as np
import pytest

import skysink
from skysink_fmu.native.binaries import fmi_headers
from skysink_fmu.variables import VARIABLES
from tests.fmu.support import DAY, ROOT, needs_host
from tests.marks import long

# In a process of its own, because libcosim brings its own C++ libraries and threads.
LIBCOSIM = """
import sys
from libcosimpy.CosimExecution import CosimExecution
from libcosimpy.CosimObserver import CosimObserver
from libcosimpy.CosimSlave import CosimLocalSlave

path, air, *outputs = sys.argv[1], *map(int, sys.argv[2:])
execution = CosimExecution.from_step_size(3600 * 10**9)
slave, observer = CosimLocalSlave(path, "sky"), CosimObserver.create_last_value()
index = execution.add_local_slave(slave)
assert execution.add_observer(observer) and execution.real_initial_value(index, air, 305.0)
assert execution.step(24)
print("outputs:", list(observer.last_real_values(index, outputs)), flush=True)
"""


@needs_host("libcosimpy", "atomic")
def test_libcosim_gives_what_fmpy_does(built, load, backend):
    expected = load(backend).start(TDryBul=305.0)
    expected.step(DAY)
    references = map(str, expected.references(["TDryBul", *expected.outputs]))
    printed = subprocess.check_output([sys.executable, "-c", LIBCOSIM, built(backend), *references])
    assert json.loads(re.search(rb"outputs: (.*)", printed)[1]) == list(expected.read().values())


def test_model_exchange_in_cvode_follows_co_simulation(built):
    time = 149 * DAY + np.arange(0, 5 * DAY + 1, 3600.0)  # into June
    swing = -np.cos(2 * np.pi * (time / DAY - 0.1))
    signals = np.rec.fromarrays(
        [time, 303 + 8 * swing, 900 * swing.clip(0)], names="time,TDryBul,HGloHor"
    )
    options = {"start_time": time[0], "stop_time": time[-1], "input": signals}
    # FMPy holds the inputs through each of CVode's steps, so those have to be short.
    options |= {"relative_tolerance": 1e-8, "output_interval": 60, "record_events": False}
    exchange, stepped = (
        fmpy.simulate_fmu(str(built("native")), fmi_type=kind, **options)
        for kind in ("ModelExchange", "CoSimulation")
    )
    followed = np.interp(stepped["time"], exchange["time"], exchange["TPon"])
    np.testing.assert_allclose(followed, stepped["TPon"], atol=0.05)
    assert 24 < stepped["cooSkyHou"][-1] < 60
    assert exchange["cooSkyHou"][-1] == pytest.approx(stepped["cooSkyHou"][-1], abs=0.05)
    assert exchange["fraCoo"][-1] == pytest.approx(stepped["fraCoo"][-1], abs=0.005)


def test_a_solver_at_rest_cannot_step_over_a_summer(built):
    result = fmpy.simulate_fmu(
        str(built("native")),
        fmi_type="ModelExchange",
        start_values={"skyMod": 1},
        stop_time=730 * DAY,
        output_interval=365 * DAY,
    )
    assert result["cooSkyHou"][-1] == pytest.approx(2 * 92 * 24, abs=0.1)


def test_another_fmus_guid_is_refused(built, load):
    own, folder = load("native"), str(built("native").with_suffix(""))
    slave = fmpy.fmi2.FMU2Slave(guid="other", modelIdentifier="sky", unzipDirectory=folder)
    with pytest.raises(Exception, match="Failed to instantiate"):
        slave.instantiate(callbacks=own.callbacks)
    assert "GUID is not this FMU's" in own.log.pop()


@pytest.fixture(scope="module")
def c_host(built, tmp_path_factory):
    """The command of the plain C host, less its cycles and hours."""
    if not (shutil.which("cc") and shutil.which("valgrind")):
        pytest.skip("cc or valgrind is not installed")
    host, folder = tmp_path_factory.mktemp("host") / "host", built("native").with_suffix("")
    source = ROOT / "examples" / "fmu_host.c"
    # Held by the host, libm is not read and translated again by valgrind in each cycle.
    libraries = ["-ldl", "-Wl,--no-as-needed", "-lm"]
    subprocess.run(["cc", "-O1", "-I", fmi_headers(), source, "-o", host, *libraries], check=True)
    return [host, folder, folder / "binaries" / "linux64" / "sky.so"]


def test_a_c_host_with_no_python_gives_what_fmpy_does(c_host, load):
    printed = subprocess.check_output([*c_host, "1", "48"], env={}, text=True)
    results = {name: float(value) for name, value in map(str.split, printed.splitlines())}
    expected = load("native").start(181 * DAY, TDewPoi=281.15, TSur=295.15)
    for hour in range(48):
        warmth, cloud = 1 - abs(hour % 24 - 12) / 12, hour % 5 / 10
        expected.set(TDryBul=293.15 + 16 * warmth, HGloHor=max(1800 * (warmth - 0.5), 0))
        expected.set(nTot=cloud, nOpa=cloud / 2)
        expected.step(3600.0)
    assert results.pop("TPon_model_exchange") == pytest.approx(expected["TPon"], abs=0.05)
    del results["step_seconds"]
    assert results == pytest.approx({name: expected[name] for name in results}, rel=1e-12)
    assert len(results) == 8


@pytest.mark.parametrize("loads", ["20", long("1000")])
def test_loads_and_frees_are_clean_under_valgrind(c_host, loads):
    checks = ["--leak-check=full", "--errors-for-leak-kinds=all", "--error-exitcode=9"]
    done = subprocess.run(
        ["valgrind", *checks, *c_host, loads, "1"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "All heap blocks were freed" in done.stderr


def test_the_manual_names_every_variable():
    page = (ROOT / "docs" / "fmu.md").read_text(encoding="utf-8")
    names = [row.name for row in VARIABLES if row.causality != "local"]
    assert [name for name in names if f"`{name}`" not in page] == []


def test_the_fmpy_example_runs_a_year_and_plots_it(built, tmy3, tmp_path, monkeypatch, capsys):
    picture = tmp_path / "roof.png"
    words = ["fmu_roof.py", tmy3("Phoenix"), built("native"), "-o", picture]
    monkeypatch.setattr(sys, "argv", list(map(str, words)))
    runpy.run_path(str(ROOT / "examples" / "fmu_roof.py"), run_name="__main__")
    below = float(re.search(r"is (\S+) K below", capsys.readouterr().out)[1])
    # Heat capacity evens out the days, and hardly moves the mean of the steady balance.
    steady = skysink.radiator(
        tmy3("Phoenix"), "grey:0.9", solar_absorptance=0.05, back_conductance=0.5, temp_back=25
    )
    assert below == pytest.approx((steady["temp_air"] - steady["temp_equilibrium"]).mean(), abs=0.7)
    assert picture.read_bytes().startswith(b"\x89PNG")
