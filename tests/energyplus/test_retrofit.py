"""Under --retrofit, EnergyPlus sizes the equipment exactly as it does for the untouched model."""

import re
from dataclasses import replace
from functools import partial

import pytest

from skysink import read_surface
from skysink.surfaces.surface import Switch
from skysink_energyplus import compare, prepare, run
from skysink_energyplus.model.source import load
from tests.energyplus.support import DESIGN_DAY, FACE, SITE, outputs, read_eso, rms
from tests.energyplus.test_exchange import SIZING

PDMS = read_surface("pdms").with_solar_absorptance(0.05)
ONE_DAY = "7,1,,7,3", "7,1,,7,1"
WINDOW = """
WindowMaterial:Glazing,Pane,SpectralAverage,,0.006,0.77,0.07,0.07,0.88,0.08,0.08,0,0.84,0.84,0.9;
Construction,Glass,Pane;
FenestrationSurface:Detailed,Light,Window,Glass,Room S,,,,1,4,1,0,2.5,1,0,0.5,9,0,0.5,9,0,2.5;
Shading:Site:Detailed,Neighbour,,4,-9,-6,6,-9,-6,0,16,-6,0,16,-6,6;
"""
SLAB = """
Construction:FfactorGroundFloor,Slab,1.2,100,40;
Site:GroundTemperature:FCfactorMethod,20,20,20,20,20,20,20,20,20,20,20,20;
"""
ON_SLAB = "Base,Room,,Adiabatic", "Slab,Room,,GroundFCfactorMethod"
WEATHER_DAYS = """
SizingPeriod:WeatherFileDays,Hot days,7,15,7,16,Monday;
SizingPeriod:WeatherFileDays,Cold days,1,5,1,6,Monday;
"""
NO_DESIGN_DAYS = [("SizingPeriod:DesignDay,Hot", "!"), ("SizingPeriod:DesignDay,Cold", "!")]
FAN_COIL = """
HVACTemplate:Zone:FanCoil,Room,Stat,autosize,,,Flow/Zone,,,0;
HVACTemplate:Plant:ChilledWaterLoop,Chilled;
HVACTemplate:Plant:Chiller,Chiller,DistrictChilledWater,autosize,3.2,AirCooled,1,1,0,1,1,0.25,5;
HVACTemplate:Plant:HotWaterLoop,Hot;
HVACTemplate:Plant:Boiler,Boiler,HotWaterBoiler,autosize,0.8,NaturalGas,1,1,0,1.1,1,100;
"""
# Any variable that Erl read before it had a value would now be a severe error.
STRICT = "Output:EnergyManagementSystem,None,None,ErrorsOnly;"


@pytest.fixture
def room(case):
    return partial(case, "autosized_constant_fan")


def sizes(folder):
    lines = (folder / "eplusout.eio").read_text().splitlines()
    found = [line for line in lines if re.match(r" (Component|Zone) Sizing Information", line)]
    assert len(found) > 5
    return found


def check_sizes_stay(model, weather, out, **options):
    """The sizes are the untouched model's, and the coolers then work."""
    results = compare(model, weather, out, retrofit=True, **options).results
    assert sizes(out) == sizes(out / "baseline")
    assert results["skysink"].severe_errors == 0
    assert results["skysink"].summary["cooling"] < results["baseline"].summary["cooling"] - 1
    return results


def test_a_constant_fan_saves_nothing_as_a_retrofit(room, phoenix, out):
    results = check_sizes_stay(room(), phoenix, out, radiators={"Deck": PDMS}, sky_only=True)
    before, after = results["sky_only"].summary, results["skysink"].summary
    # As measured with the untouched model's sizes typed in.
    assert before["hvac_energy"] - after["hvac_energy"] == pytest.approx(27.4, abs=0.1)
    assert after["hvac_fans_electricity"] == pytest.approx(before["hvac_fans_electricity"])
    run(room(), phoenix, out / "new", radiators={"Deck": PDMS})
    assert sizes(out / "new") != sizes(out)


@pytest.mark.parametrize("no_plugin", [False, True], ids=["plugin", "Erl"])
def test_sizes_stay_on_design_days_of_any_type(room, phoenix, out, no_plugin):
    kinds = ("SummerDesignDay", "Monday"), ("WinterDesignDay", "CustomDay1")
    simulated_too = "Yes,No,No,No,Yes", "Yes,No,No,Yes,Yes"
    model = room(STRICT, ONE_DAY, *kinds, simulated_too, ("Wall,Block,Foam", "Wall,Block"))
    radiators = {"Deck": PDMS, "Wall": "ideal"}
    check_sizes_stay(model, phoenix, out, radiators=radiators, no_plugin=no_plugin)


@pytest.mark.parametrize("no_plugin", [False, True], ids=["plugin", "Erl"])
def test_sizing_on_the_weather_file_keeps_its_sky(room, phoenix, out, no_plugin):
    model = room(WEATHER_DAYS + STRICT + outputs(SITE[1]), *NO_DESIGN_DAYS)
    check_sizes_stay(model, phoenix, out, radiators={"Deck": PDMS}, no_plugin=no_plugin)
    run(model, phoenix, out / "new")
    assert sizes(out / "new") != sizes(out)
    sky = "ENVIRONMENT", SITE[1]
    assert read_eso(out)[sky][4:] == pytest.approx(read_eso(out / "new")[sky][4:], abs=0.1)


@pytest.mark.parametrize("no_plugin", [False, True], ids=["plugin", "Erl"])
def test_sizes_stay_under_hvac_sizing_simulations(room, phoenix, out, no_plugin):
    control = "Yes,No,No,No,Yes", "Yes,No,Yes,No,Yes,Yes,2"
    model = room(FAN_COIL, ONE_DAY, control, ("HVACTemplate:Zone:PTAC", "!"))
    expanded = load(model, "embedded").model.plain_text()
    model.write_text(re.sub(r"(Sizing:Plant(,[^,;]*){4})[^;]*", r"\1,Coincident,1", expanded))
    check_sizes_stay(model, phoenix, out, radiators={"Deck": PDMS}, no_plugin=no_plugin)
    assert "Plant Coincident Sizing Algorithm," in (out / "eplusout.eio").read_text()


@pytest.mark.parametrize("host", ["embedded", "stock"])
def test_switching_coatings_and_windows_keep_the_sizes(room, phoenix, out, request, host):
    engine = request.getfixturevalue("stock") if host == "stock" else host
    model = room(WINDOW + STRICT + outputs(FACE), ONE_DAY)
    options = {"radiators": {"Deck": "switching", "Light": "ideal"}, "energyplus": engine}
    check_sizes_stay(model, phoenix, out, **options)
    run(model, phoenix, out / "new", **options)
    for name in ("ROOM TOP", "LIGHT"):
        assert rms(read_eso(out)[name, FACE] - read_eso(out / "new")[name, FACE]) < 0.1


@pytest.mark.parametrize("no_plugin", [False, True], ids=["plugin", "Erl"])
def test_finite_differences_keep_the_sizes(room, phoenix, out, no_plugin):
    finite = "SurfaceProperty:HeatTransferAlgorithm,Room top,ConductionFiniteDifference;"
    model = room(finite + STRICT, ONE_DAY, ("Timestep,4", "Timestep,20"), NO_DESIGN_DAYS[1])
    check_sizes_stay(model, phoenix, out, radiators={"Deck": PDMS}, no_plugin=no_plugin)


def test_the_oldest_energyplus_keeps_the_sizes(office, phoenix, oldest, out):
    sizing = "No, No, No, No, Yes;", "Yes, No, No, No, Yes;"
    model = office(DESIGN_DAY + SIZING, sizing, ("Version, 25.2", "Version, 23.1"))
    options = {"radiators": {"Roof": PDMS}, "energyplus": oldest}
    kept = compare(model, phoenix, out, retrofit=True, **options).results["skysink"]
    loads = [
        re.findall(" Zone Sizing Information.*", (folder / "eplusout.eio").read_text())
        for folder in (out, out / "baseline")
    ]
    assert loads[0] == loads[1] != []
    # Its ideal loads have no limit, so its sizes do not matter.
    assert kept.summary == pytest.approx(run(model, phoenix, out, **options).summary, abs=0.01)


@pytest.mark.parametrize(
    ("extra", "changes", "radiators", "why"),
    [
        ("", [], {}, "there are none"),
        ("", [("Yes,No,No,No,Yes", "Yes,No,No,Yes,No")], {"Deck": PDMS}, "simulates nothing else"),
        (
            "HeatBalanceAlgorithm,ConductionFiniteDifference;",
            [("Deck,Felt,Foam,Block", "Deck,Block")],
            {"Deck": PDMS},
            "'Room top' cannot be a radiator under --retrofit.*lone layer",
        ),
    ],
)
@pytest.mark.filterwarnings("ignore:.*only sizing periods")
def test_a_retrofit_that_cannot_be_is_refused(room, phoenix, out, extra, changes, radiators, why):
    with pytest.raises(ValueError, match=why):
        prepare(room(extra, *changes), phoenix, out, radiators=radiators, retrofit=True)
    assert not out.exists()


def test_a_model_with_nothing_to_size_gets_a_note(office, phoenix, out):
    with pytest.warns(match="no sizing calculation, so --retrofit changes nothing"):
        prepare(office(), phoenix, out, radiators={"Roof": PDMS}, retrofit=True)


@pytest.mark.parametrize("options", [{"retrofit": True}, {}], ids=["retrofit", "switching"])
@pytest.mark.filterwarnings("ignore:.*no sizing calculation")
def test_an_f_factor_floor_keeps_its_absorptances(room, phoenix, out, options):
    """EnergyPlus sets them to 0 whenever any material is actuated, and the loads then rise."""
    inside = "Surface Inside Face Temperature"
    model = room(SLAB + WINDOW + outputs(inside), ONE_DAY, ON_SLAB)
    # The grey that the roof has already, in a coating whose two states are the same.
    grey = read_surface("grey:0.9").with_solar_absorptance(0.8)
    surface = grey if options else replace(grey, switch=Switch(grey, 20.0, 2.0))
    compare(model, phoenix, out, radiators={"Deck": surface}, sky_only=True, **options)
    key = "ROOM FLOOR", inside
    assert read_eso(out)[key] == pytest.approx(read_eso(out / "sky_only")[key], abs=0.005)


def test_a_green_roof_that_an_older_energyplus_would_spoil_is_refused(office, phoenix, oldest, out):
    model = office("Material:RoofVegetation, Sedum;", ("Version, 25.2", "Version, 23.1"))
    with pytest.raises(ValueError, match="loses the absorptances of the model's Material:RoofVeg"):
        prepare(model, phoenix, out, radiators={"Roof": "switching"}, energyplus=oldest)
