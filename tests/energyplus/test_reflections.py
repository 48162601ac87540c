"""A white roof lights the windows above it, however its coat is put on."""

import re
import warnings

import pytest

from skysink import read_surface
from skysink_energyplus import compare, prepare, run
from skysink_energyplus.model.faces import list_faces
from skysink_energyplus.model.reflection import reflectors
from skysink_energyplus.model.source import load
from tests.energyplus.support import FACE, outputs, read_eso, run_stock
from tests.energyplus.test_no_plugin import SUN, assert_same_faces, pasted
from tests.energyplus.test_retrofit import ON_SLAB, ONE_DAY, SLAB, STRICT, WINDOW, sizes

WHITE = read_surface("grey:0.9").with_solar_absorptance(0.05)
REFLECTIONS = "FullExterior", "FullExteriorWithReflections"
BY_HAND = "1100,1000,0.9,0.8", "1100,1000,0.9,0.05"
RELATIVE = "Counterclockwise,World", "Counterclockwise,Relative"
OUTDOORS = "Outdoors,,SunExposed,WindExposed,,4"
# A taller building that stands behind the room, and looks south over its roof.
UPPER = f"""
BuildingSurface:Detailed,Upper S,Wall,Wall,Upper,,{OUTDOORS},0,0,6,0,0,0,10,0,0,10,0,6;
BuildingSurface:Detailed,Upper E,Wall,Wall,Upper,,{OUTDOORS},10,0,6,10,0,0,10,5,0,10,5,6;
BuildingSurface:Detailed,Upper N,Wall,Wall,Upper,,{OUTDOORS},10,5,6,10,5,0,0,5,0,0,5,6;
BuildingSurface:Detailed,Upper W,Wall,Wall,Upper,,{OUTDOORS},0,5,6,0,5,0,0,0,0,0,0,6;
BuildingSurface:Detailed,Upper top,Roof,Base,Upper,,{OUTDOORS},0,5,6,0,0,6,10,0,6,10,5,6;
BuildingSurface:Detailed,Upper floor,Floor,Base,Upper,,Adiabatic,,NoSun,NoWind,,4,
  10,5,0,10,0,0,0,0,0,0,5,0;
FenestrationSurface:Detailed,High,Window,Glass,Upper S,,,,1,4,1,0,5.5,1,0,3.5,9,0,3.5,9,0,5.5;
"""


@pytest.fixture
def terrace(case):
    def write(*changes, placed="0,0,11,0"):
        extra = f"Zone,Upper,{placed};" + UPPER + WINDOW + SLAB + STRICT + outputs(SUN, FACE)
        return case("autosized_constant_fan", extra, ONE_DAY, RELATIVE, ON_SLAB, *changes)

    return write


def on_the_window(result):
    return read_eso(result.directory)["HIGH", SUN]


def test_every_way_reflects_as_a_roof_that_was_painted_by_hand(terrace, phoenix, out):
    painted = on_the_window(run(terrace(REFLECTIONS, BY_HAND), phoenix, out))
    model = terrace(REFLECTIONS)
    assert painted.sum() > 1.2 * on_the_window(run(model, phoenix, out)).sum()
    for options in ({}, {"no_plugin": True}, {"retrofit": True}):
        result = run(model, phoenix, out, radiators={"Deck": WHITE}, **options)
        assert on_the_window(result) == pytest.approx(painted, abs=1e-6), options


@pytest.mark.parametrize("no_plugin", [False, True], ids=["plugin", "Erl"])
def test_a_retrofit_still_sizes_the_room_under_the_bare_roof(terrace, phoenix, out, no_plugin):
    model, options = terrace(REFLECTIONS), {"radiators": {"Deck": WHITE}}
    with pytest.warns(match="may not keep the sizes of zones that see it"):
        compare(model, phoenix, out, retrofit=True, no_plugin=no_plugin, **options)
    ours, untouched = (
        [float(number) for number in re.findall(r"\d+\.\d+(?:E.\d+)?", "".join(sizes(folder)))]
        for folder in (out, out / "baseline")
    )
    assert ours == pytest.approx(untouched, rel=1e-4)
    new = read_eso(run(model, phoenix, out / "new", **options).directory)
    assert read_eso(out)["ROOM TOP", FACE] == pytest.approx(new["ROOM TOP", FACE], abs=0.1)


def test_the_pasted_text_asks_for_the_change_that_it_cannot_make(terrace, phoenix, payload, out):
    def expanded(*changes):
        model = terrace(REFLECTIONS, *changes)
        model.write_text(load(model, "embedded").model.text())
        return model

    options = {"radiators": {"Deck": WHITE}, "no_plugin": True}
    with pytest.warns(match="not enough. In the Construction 'Deck', set Outside Layer to 'Felt s"):
        run(expanded(), phoenix, out, **options)
    # The other way out, which the note gives.
    model = expanded(BY_HAND)
    prepare(model, phoenix, out.with_name("again"), **options)
    appended = pasted(model, out.with_name("again"), out.with_name("appended"))
    assert "Change nothing in the model itself." in (appended / "in.idf").read_text()
    assert run_stock(payload / "energyplus", appended)[0] == 0
    assert_same_faces(appended, out)


def test_a_switching_coating_has_one_reflectance_and_a_note_says_so(terrace, phoenix, out):
    with pytest.warns(match="reflected off 1 roof .*Room top.* one reflectance"):
        prepare(terrace(REFLECTIONS), phoenix, out, radiators={"Deck": "switching"})
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        prepare(terrace(), phoenix, out, radiators={"Deck": "switching"})


@pytest.mark.parametrize(
    ("placed", "lighting"),
    [
        ("0,0,11,0", {"Room top", "Room N", "Upper S"}),
        ("90,11,10,0", {"Room top", "Room E", "Upper S"}),
        ("270,16,0,0", {"Room top", "Room E", "Upper N"}),
        ("0,0,-20,-3", {"Room S", "Upper N"}),
    ],
    ids=["behind", "facing it", "turned away", "no taller"],
)
def test_what_we_take_to_reflect_is_what_does_so_in_energyplus(
    terrace, phoenix, out, placed, lighting
):
    """Each surface that we pass over can be painted with no effect on any other."""
    path = terrace(REFLECTIONS, placed=placed)
    model = load(path, "embedded").model
    faces = [face for face in list_faces(model) if face.outdoors and not face.is_glazed]
    found = {face.name for face in reflectors(model, faces)}
    passed_over = {face.name: WHITE for face in faces if face.name not in found}
    assert found == lighting
    before, after = (
        read_eso(run(path, phoenix, out, radiators=radiators).directory)
        for radiators in (None, passed_over)
    )
    for key in ((face.name.upper(), SUN) for face in list_faces(model) if face.outdoors):
        assert after[key] == pytest.approx(before[key], abs=1e-6), key
