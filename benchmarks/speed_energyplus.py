"""What the plugin and the whole command cost, against the same engine on the untouched model.

The runs of a ratio share one core at the same time, so that whatever slows the machine slows
them alike, and each is charged its own CPU time. This needs Linux.
"""

import os
import re
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.harness import Ratio, engine_file, side_by_side, with_bytecode
from benchmarks.prototypes import outdoor_surfaces, with_period
from benchmarks.rooms import rooms
from skysink import read_surface
from skysink_energyplus import PanelArray
from skysink_energyplus.engine.host import WITH_PLUGIN
from skysink_energyplus.engine.process import messages
from skysink_energyplus.engine.search import EMBEDDED, find_engine
from skysink_energyplus.model.source import load
from skysink_energyplus.preparation import plan_case

AGAINST = "the same engine, untouched model"
ROUNDS = 4  # One ratio of the small office can be off by 0.03.
PHOENIX = engine_file("weather", "Phoenix")
PDMS = read_surface("pdms").with_solar_absorptance(0.05)
PANELS = [PanelArray("TowerWaterSys", "pdms", 3000, solar_absorptance=0.03)]


def start(command, folder):
    # The embedded host ends when its standard input does.
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    return subprocess.Popen([*map(str, command)], cwd=folder, env=with_bytecode(folder), **pipes)


def finish(child):
    """Wait for a run, and return its CPU time and its children's."""
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    child.stdin.close()
    assert child.returncode == 0, child.args
    return usage.ru_utime + usage.ru_stime


def alone(command, folder):
    return finish(start(command, folder))


def on_one_core(*jobs):
    """The CPU time of each (command, folder)."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    children = [start(*job) for job in jobs]
    os.sched_setaffinity(0, cores)
    return [finish(child) for child in children]


def untouched(model, weather, folder):
    folder.mkdir()
    return [*find_engine(EMBEDDED, None, "").command, "-w", weather, model], folder


def prepared(model, weather, folder, **options):
    case = plan_case(load(model, EMBEDDED), weather, **options)
    (folder / "embedded.idf").write_text(case.write(folder), "utf-8")
    words = *[WITH_PLUGIN] * case.has_plugin, "-w", "in.epw", "embedded.idf"
    return [*find_engine(EMBEDDED, None, "").command, *words], folder


def whole(model, folder, name, *flags):
    words = ["run", model, "-w", PHOENIX, "-d", name, "--radiator", "Attic_roof*=pdms", *flags]
    options = "--solar-absorptance", 0.05, "--energyplus", EMBEDDED
    return [sys.executable, "-m", "skysink", *words, *options], folder


def small_office(folder):
    model = with_period(engine_file("model", "ASHRAE901_OfficeSmall"), folder)
    roofs = dict.fromkeys(outdoor_surfaces(model, "roof"), PDMS)
    alone(*whole(model, folder, "first", "--period", "01-01:01-01"))  # fills the cache of bytecode
    jobs = {
        ("The DOE small office, a year, with skysink's sky alone", 1.02): prepared(
            model, PHOENIX, folder / "sky"
        ),
        ("With a `pdms` roof, `--no-plugin`", 1.03): prepared(
            model, PHOENIX, folder / "erl", radiators=roofs, no_plugin=True
        ),
        ("The whole `skysink run` of that", 1.08): whole(model, folder, "a", "--no-plugin"),
        ("The whole `skysink run`, with the plugin", 1.14): whole(model, folder, "b"),
    }
    together = untouched(model, PHOENIX, folder / "untouched"), *jobs.values()
    plain, *times = np.mean([on_one_core(*together) for _ in range(ROUNDS)], axis=0)
    for (work, target), time in zip(jobs, times, strict=True):
        yield Ratio(work, AGAINST, time, plain, target)


def compared(folder):
    model = with_period(engine_file("model", "ASHRAE901_OfficeSmall"), folder)
    alone(*whole(model, folder, "first", "--period", "01-01:01-01"))
    runs = whole(model, folder, "run", "--compare"), untouched(model, PHOENIX, folder / "untouched")
    times = side_by_side(*(partial(alone, *job) for job in runs), repeats=1)
    yield Ratio("`skysink run --compare`, three cases, wall time", AGAINST, *times, 2.4)


def many_radiators(folder):
    """Forty rooms with ideal loads, so that there is little to simulate but their surfaces."""
    model, reporting = folder / "rooms.idf", folder / "reporting.idf"
    model.write_text(rooms(40), "ascii")
    expanded = load(model, EMBEDDED).model.text()
    model.write_text(expanded, "ascii")
    # What the engine takes just to report as much of each face as skysink does.
    outputs = [
        f"Output:Variable, {face}, Surface Outside Face {variable}, Hourly;"
        for face in outdoor_surfaces(model)
        for variable in ("Temperature", "Net Thermal Radiation Heat Gain Rate per Area")
    ]
    reporting.write_text("\n".join([expanded, *outputs]), "ascii")
    jobs = both_ways("Forty rooms, a year, 200 radiators", model, folder)
    jobs["The same with no skysink, but two hourly outputs of each face"] = untouched(
        reporting, PHOENIX, folder / "reporting"
    )
    yield from against_untouched(jobs, model, folder)


def high_rise(folder):
    """Of the DOE prototypes, this has the most outdoor surfaces."""
    model = with_period(engine_file("model", "ApartmentHighRise"), folder, "04-01:04-30")
    work = f"The DOE high-rise apartments, April, {len(outdoor_surfaces(model))} radiators"
    yield from against_untouched(both_ways(work, model, folder), model, folder)


def both_ways(work, model, folder):
    """The jobs that coat every opaque outdoor surface, with the plugin and without."""
    radiators = dict.fromkeys(outdoor_surfaces(model), PDMS)
    coated = partial(prepared, model, PHOENIX, radiators=radiators)
    return {
        f"{work}, `--no-plugin`": coated(folder / "erl", no_plugin=True),
        "The same with the plugin": coated(folder / "plugin"),
    }


def against_untouched(jobs, model, folder):
    plain, *times = on_one_core(untouched(model, PHOENIX, folder / "untouched"), *jobs.values())
    for work, time in zip(jobs, times, strict=True):
        yield Ratio(work, AGAINST, time, plain, 1.15)


def large_office(folder):
    model = with_period(engine_file("model", "RefBldgLargeOffice"), folder)
    jobs = (
        prepared(model, PHOENIX, folder / "panels", panels=PANELS),
        untouched(model, PHOENIX, folder / "untouched"),
    )
    times = on_one_core(*jobs)
    ours, before = (int(re.findall(r"(\d+) Severe", messages(job[1]))[-1]) for job in jobs)
    assert ours <= before, "the panels bring new severe errors"
    yield Ratio("The DOE large office, a year, with panels", AGAINST, *times, 1.10)


def measure():
    for building in (small_office, compared, many_radiators, high_rise, large_office):
        with tempfile.TemporaryDirectory() as scratch:
            yield from building(Path(scratch))
