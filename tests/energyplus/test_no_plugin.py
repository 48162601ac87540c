"""Erl alone gives the plugin's results, in a folder or pasted into the user's own model."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from skysink import read_surface
from skysink.physics.sky import clear_emissivity
from skysink_energyplus import PanelArray, prepare, run
from skysink_energyplus.edits.erl import ERL, Program
from skysink_energyplus.engine import host
from skysink_energyplus.model.source import load
from tests.energyplus.support import (
    DESIGN_DAY,
    EXAMPLES,
    FACE,
    edited,
    outputs,
    read_eso,
    rms,
    run_stock,
)
from tests.energyplus.test_exchange import BY_EMS, COVER, OWN_SOURCE, SIZING, WALL
from tests.energyplus.test_retrofit import ON_SLAB, PDMS, SLAB, STRICT, WINDOW, sizes

SUN = "Surface Outside Face Incident Solar Radiation Rate per Area"
TWO_DAYS = "6, 7, ,", "6, 2, ,"
FINITE = "SurfaceProperty:HeatTransferAlgorithm, Roof, ConductionFiniteDifference;"
OWN_VIEW = """
Schedule:Constant, Hill, , 30;
SurfaceProperty:SurroundingSurfaces, Hills, , , , , Hill, 0.3, Hill;
SurfaceProperty:LocalEnvironment, Valley, Roof, , Hills;
"""
# What OpenStudio's measure "Inject IDF Objects" does.
INJECT = """
import sys, openstudio
workspace = openstudio.Workspace.load(sys.argv[1]).get()
objects = openstudio.IdfFile.load(sys.argv[2]).get().objects()
assert len(workspace.addObjects(objects)) == len(objects)
assert workspace.save(sys.argv[3], True)
"""


def both_ways(model, weather, folder, **options):
    """Each way's result and its variables."""
    results = [
        run(model, weather, folder / way, no_plugin=way == "erl", **options)
        for way in ("plugin", "erl")
    ]
    assert results[1].severe_errors == 0
    assert results[1].warnings == results[0].warnings
    return results, [read_eso(result.directory) for result in results]


def pasted(model, prepared, folder):
    """A new folder with the user's model and our text after it, and our weather."""
    folder.mkdir()
    (folder / "in.idf").write_bytes(model.read_bytes() + (prepared / "paste.idf").read_bytes())
    (folder / "in.epw").write_bytes((prepared / "in.epw").read_bytes())
    return folder


def assert_same_faces(folder, expected):
    ours, theirs = read_eso(folder), read_eso(expected)
    faces = [key for key in theirs if key[1] == FACE]
    assert faces
    for key in faces:
        assert ours[key] == pytest.approx(theirs[key], abs=1e-6), key


@pytest.mark.parametrize(
    ("surface", "extra", "changes"),
    [
        ("ideal", "", [("Timestep, 4", "Timestep, 1")]),
        ("ideal", WALL, [("0.001, 0.9, 0, 0", "0.001, 0.9, 0.3, 0")]),
        ("pmma", WALL, [("SunExposed, WindExposed", "NoSun, NoWind")]),
    ],
    ids=["open", "shaded and sunlit", "marked NoSun"],
)
def test_the_two_ways_agree_on_the_test_stand(stand, phoenix, out, surface, extra, changes):
    model = stand(outputs(FACE, SUN) + STRICT + extra, TWO_DAYS, *changes)
    results, (plugin, erl) = both_ways(model, phoenix, out, radiators={"Panel": surface})
    for name in ("FLAT", "TILTED", "UPRIGHT"):
        assert rms(erl[name, FACE] - plugin[name, FACE]) < 0.1
        # A sensor on EnergyPlus's own shading ratio would set that to 0, and dim the sky.
        assert erl.get((name, SUN), 0) == pytest.approx(plugin.get((name, SUN), 0))
    assert list(results[1].hourly) == list(results[0].hourly)
    assert np.allclose(*(result.hourly.filter(like="Skysink") for result in results), atol=0.5)


@pytest.mark.parametrize(
    ("extra", "changes"),
    [
        (COVER + BY_EMS + OWN_SOURCE, []),
        (OWN_VIEW, [("White steel, Roof insulation, Plasterboard", "Concrete")]),
        (FINITE, [("Timestep, 4", "Timestep, 20"), ("deck, White steel", "deck, Render")]),
    ],
    ids=["insulation and a source", "a lone layer among hills", "finite differences"],
)
def test_the_two_ways_agree_on_a_building(office, phoenix, out, extra, changes):
    model = office(outputs(FACE) + STRICT + extra, ("7, 3,", "7, 1,"), *changes)
    radiators = {
        "Roof": read_surface("ideal").with_solar_absorptance(0.1),
        "South wall": "grey:0.3",
    }
    results, (plugin, erl) = both_ways(model, phoenix, out, radiators=radiators)
    for name in ("ROOF", "SOUTH WALL", "NORTH WALL"):
        assert rms(erl[name, FACE] - plugin[name, FACE]) < 0.1
    assert results[1].summary["cooling"] == pytest.approx(results[0].summary["cooling"], rel=1e-3)


def test_the_pasted_text_gives_the_folders_result(cli, office, phoenix, payload, tmp_path, out):
    sizing = "No, No, No, No, Yes;", "Yes, No, No, No, Yes;"
    model = office(outputs(FACE) + DESIGN_DAY + SIZING, sizing)
    flags = "--radiator", "Roof=pdms", "--radiator", "South wall=ideal", "--retrofit", "--no-plugin"
    printed = cli("prepare", model, "-w", phoenix, "-d", out, "--solar-absorptance", 0.05, *flags)
    assert "paste.idf" in printed.out
    assert not list(out.rglob("*.py"))
    assert "python" not in (out / "in.idf").read_text().lower()
    text = (out / "paste.idf").read_text("ascii")
    assert "Change nothing in the model itself." in text
    assert max(len(line.partition("!")[0].strip(" ,;")) for line in text.splitlines()) <= 100
    # This build has no Python library, as in some of the tools that bring their own EnergyPlus.
    program = payload / "energyplus"
    assert run_stock(program, out)[0] == 0
    appended = pasted(model, out, tmp_path / "appended")
    assert run_stock(program, appended)[0] == 0
    assert_same_faces(appended, out)

    injected = pasted(model, out, tmp_path / "injected")
    files = model, out / "paste.idf", injected / "in.idf"
    subprocess.run([sys.executable, "-c", INJECT, *files], check=True)
    assert run_stock(program, injected)[0] == 0
    assert_same_faces(injected, out)

    status, errors = run_stock(program, appended, phoenix)
    assert status != 0
    assert "WRONG_WEATHER_FILE__RUN_WITH_THE_IN_EPW" in errors
    with pytest.raises(ValueError, match="already prepared"):
        prepare(appended / "in.idf", phoenix, tmp_path / "again")


def test_swapped_constructions_give_what_the_folders_edited_ones_do(case, phoenix, payload, out):
    """With sizing, a lone layer, and a floor whose absorptances EnergyPlus loses in a swap."""
    changes = ON_SLAB, ("Wall,Block,Foam", "Wall,Block")
    model = case("autosized_constant_fan", SLAB + WINDOW + STRICT + outputs(FACE), *changes)
    model.write_text(load(model, "embedded").model.text())
    run(model, phoenix, out, roofs=PDMS, walls="ideal", no_plugin=True)
    assert "Construction State" not in (out / "in.idf").read_text()
    appended = pasted(model, out, out.with_name("appended"))
    assert run_stock(payload / "energyplus", appended)[0] == 0
    assert_same_faces(appended, out)
    assert sizes(appended) == sizes(out)


@pytest.mark.filterwarnings("ignore:.*was upgraded")
def test_text_for_an_upgraded_copy_runs_in_the_older_original(office, phoenix, oldest, tmp_path):
    def run_oldest(folder):
        command = [sys.executable, "-I", host.__file__, oldest, "-w", "in.epw", "in.idf"]
        with subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE) as child:
            return child.wait()

    model = office(outputs(FACE) + DESIGN_DAY, ("Version, 25.2", "Version, 23.1"))
    options = {"radiators": {"Roof": PDMS}, "energyplus": "embedded", "no_plugin": True}
    new = run(model, phoenix, tmp_path / "new", **options).directory
    old = pasted(model, new, tmp_path / "old")
    assert run_oldest(old) == 0
    assert rms(read_eso(old)["ROOF", FACE] - read_eso(new)["ROOF", FACE]) < 0.1
    # There Erl knows a run period by the count of design days before it.
    (old / "in.idf").write_text((old / "in.idf").read_text().replace(DESIGN_DAY, ""))
    assert run_oldest(old) != 0
    assert "THE_DESIGN_DAYS_HAVE_CHANGED" in (old / "eplusout.err").read_text()


def test_each_change_to_the_model_itself_is_spelt_out(office, phoenix, payload, tmp_path, out):
    own_sky = "WeatherProperty:SkyTemperature, , Brunt, , No;"
    model = office(outputs(FACE) + OWN_SOURCE + own_sky)
    with pytest.warns(match="takes the place"), pytest.warns(match="pasting .* is not enough"):
        run(model, phoenix, out, radiators={"Roof": PDMS}, no_plugin=True)
    heading = (out / "paste.idf").read_text().partition("\n\n")[0].replace("\n!", "")
    assert "Delete the WeatherProperty:SkyTemperature that has no name." in heading
    assert (
        "In the SurfaceProperty:HeatBalanceSourceTerm 'Roof', set Outside Face Heat Source Term "
        "Schedule Name to 'Skysink Applied 1'."
    ) in heading
    model.write_text(
        edited(model, "", (own_sky, ""), ("Roof, , Tracing", "Roof,,Skysink Applied 1"))
    )
    assert run_stock(payload / "energyplus", pasted(model, out, tmp_path / "mine"))[0] == 0
    assert_same_faces(tmp_path / "mine", out)


@pytest.mark.parametrize(
    ("extra", "radiators", "why"),
    [
        ("", {"Roof": "switching"}, r"line \d+: 'Roof' needs the plugin, as its coating"),
        ("", {"South window": "pdms"}, "'South window' needs the plugin, as it is glazed"),
        (
            "Schedule:Constant, skysink source 1, , 0;",
            {"Roof": "pdms"},
            r"line \d+: skysink needs the name 'skysink source 1'",
        ),
        (
            "EnergyManagementSystem:GlobalVariable, mine, Skysink_Deficit;",
            {"Roof": "pdms"},
            "skysink needs the name 'Skysink_Deficit'",
        ),
    ],
)
def test_what_erl_cannot_do_is_refused_by_name(office, phoenix, out, extra, radiators, why):
    with pytest.raises(ValueError, match=why):
        prepare(office(extra), phoenix, out, radiators=radiators, no_plugin=True)
    assert not out.exists()


def test_panels_need_the_plugin(phoenix, out):
    panels = [PanelArray("Chilled water", PDMS, 100)]
    with pytest.raises(ValueError, match="the panels on 'Chilled water' need the plugin"):
        run(
            EXAMPLES / "panel_chiller/panel_chiller.idf",
            phoenix,
            out,
            panels=panels,
            no_plugin=True,
        )
    assert not out.exists()


def test_an_energyplus_with_no_python_is_enough(office, phoenix, payload, out):
    result = run(office(), phoenix, out, energyplus=payload, no_plugin=True)
    assert str(payload) in result.engine


@settings(max_examples=30, derandomize=True)
@given(st.floats(220, 330), st.floats(200, 320), st.integers(1, 24), st.floats(5e4, 1.1e5))
def test_a_formula_written_as_erl_keeps_its_value(air, dew, hour, pressure):
    program, values = Program(), {"air": air, "dew": dew, "hour": hour, "pressure": pressure}
    program.assign("result", clear_emissivity(*map(program.symbol, values), ERL))
    functions = {"@Min": min, "@Max": max, "@Cos": np.cos}

    def value(words):
        """Of the words up to the next closing bracket."""
        parts = []
        while words and (word := words.pop(0)) != ")":
            parts.append(value(words) if word == "(" else values.get(word, word))
        if parts[0] in functions:
            return float(functions[parts[0]](*map(float, parts[1:])))
        if len(parts) == 1:
            return float(parts[0])
        left, operator, right = float(parts[0]), parts[1], float(parts[2])
        assert len(parts) == 3, "Erl's order of operators must never matter"
        return (
            left / right
            if operator == "/"
            else {"+": left + right, "-": left - right, "*": left * right}[operator]
        )

    for line in program.lines:
        _, name, _, *words = line.replace("(", "( ").replace(")", " )").split()
        values[name] = value(words)
    assert values["result"] == pytest.approx(clear_emissivity(air, dew, hour, pressure), abs=1e-12)
