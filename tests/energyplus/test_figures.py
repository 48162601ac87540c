"""Loads, energy and indoor temperature, against energy balances and EnergyPlus's own reports."""

import re

import numpy as np
import pytest

from benchmarks.harness import engine_file
from benchmarks.verdict import check
from skysink_energyplus import compare, run
from skysink_energyplus.engine.process import messages
from tests.energyplus.support import outputs, read_eso

JANUARY = "July,7,1,,7,3", "January,1,1,,1,3"
IDEAL = "ZoneHVAC:IdealLoadsAirSystem"
BASEBOARD = "ZoneHVAC:Baseboard:RadiantConvective:Electric"
CHILLED_WATER = """
PlantLoop, Chilled, Water, , Scheme, Supply out, 90, 1, 0.002, 0, 0.001, Supply in, Supply out,
  Supply branches, , Demand in, Demand out, Demand branches;
BranchList, Supply branches, Supply; BranchList, Demand branches, Demand;
Branch, Supply, , Pump:VariableSpeed, Pump, Supply in, Pumped,
  DistrictCooling, Source, Pumped, Supply out;
Branch, Demand, , ZoneHVAC:CoolingPanel:RadiantConvective:Water, Ideal, Demand in, Demand out;
Pump:VariableSpeed, Pump, Supply in, Pumped, 0.002, 1, 0.004, 0.9, 0, 0, 1, 0, 0, 0, Intermittent;
DistrictCooling, Source, Pumped, Supply out, 100000;
PlantEquipmentOperationSchemes, Scheme, PlantEquipmentOperation:CoolingLoad, Always, Dual;
PlantEquipmentOperation:CoolingLoad, Always, 0, 1e9, Sources;
PlantEquipmentList, Sources, DistrictCooling, Source;
SetpointManager:Scheduled, Cold, Temperature, Cold, Supply out; Schedule:Constant, Cold, , 15;
"""


def served_by(kind, fields):
    """The changes that put another unit in the place of the box's ideal loads."""
    unit = f"{IDEAL},Ideal,,Supply;", f"{kind},Ideal,{fields};"
    return unit, (IDEAL, kind), ("Kit,Supply,,RoomAir,Return", "Kit,,,RoomAir,")


def times(multiplier, zone="Zone,Room;"):
    return zone, f"{zone[:-1]},0,0,0,0,1,{multiplier};"


def test_a_radiant_floor_counts(case, phoenix, out):
    table = compare(case("radiant_floor"), phoenix, out, radiators={"Top": "ideal"}).table
    assert table.loc["heating"].tolist() == pytest.approx([149.1, 176.7], abs=0.1)
    assert table.loc["hvac_heating_electricity"].tolist() == pytest.approx([149.1, 176.7], abs=0.1)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("radiant_floor", [times(3)]),
        ("box", [JANUARY, times(3)]),
        ("box", [JANUARY, *served_by("ZoneHVAC:Baseboard:Convective:Electric", ",,9000,,,1")]),
        ("box", [JANUARY, *served_by(BASEBOARD, ",,9000,,,1,0.4,0,Base,1")]),
        (
            "box",
            [
                JANUARY,
                *served_by(
                    "ZoneHVAC:HighTemperatureRadiant",
                    ",Room,,9000,,,Electricity,1,0.7,0,0,MeanAirTemperature,2,Low,0,Base,1",
                ),
            ],
        ),
    ],
    ids=["three floors", "three ideal", "baseboard", "radiant baseboard", "radiant heater"],
)
def test_a_heater_with_no_loss_gives_what_it_uses(case, phoenix, out, name, changes):
    summary = run(case(name, "", *changes), phoenix, out).summary
    assert summary["heating"] > 50
    assert summary["heating"] == pytest.approx(summary["hvac_energy"], rel=1e-4)
    assert "not generated" not in messages(out)


def test_a_cooling_panel_takes_what_its_water_carries_off(case, phoenix, out):
    fields = "Dual,Demand in,Demand out,15,25,1,,6000,,,0.002,,2,High,Off,,0.6,0,Base,1"
    unit = served_by("ZoneHVAC:CoolingPanel:RadiantConvective:Water", fields)
    summary = run(case("box", CHILLED_WATER, *unit), phoenix, out).summary
    assert summary["cooling"] > 100
    assert summary["cooling"] == pytest.approx(summary["hvac_cooling_district"], rel=0.005)


def test_radiant_heat_that_energyplus_does_not_multiply_is_noted(case, phoenix, out):
    model = case("box", "", JANUARY, times(3), *served_by(BASEBOARD, ",,9000,,,1,0.4,0,Base,1"))
    with pytest.warns(match="does not apply the multiplier of 'Room'"):
        run(model, phoenix, out)


def test_a_return_plenum_does_not_count(case, tmy3, out):
    model = case("return_plenum")
    table = compare(model, tmy3("Golden"), out, radiators={"Top": "white-paint"}).table
    assert table.loc["heating"].tolist() == [0, 0]
    assert table.loc["cooling"].tolist() == pytest.approx([281.3, 270.6], abs=0.1)


def test_nor_does_one_with_multipliers_and_an_odd_name(case, tmy3, out):
    group = "ZoneList, Floor, Room, Void; ZoneGroup, Floors, Floor, 3;"
    model = case("return_plenum", group, times(2), ("1,1,1,100", "1,2,1,100"))
    model.write_text(re.sub(r"Void\b", "Vide (é)+", model.read_text()), "utf-8")
    summary = compare(model, tmy3("Golden"), out).results["baseline"].summary
    assert summary["heating"] == 0
    assert summary["cooling"] == pytest.approx(6 * 281.3, rel=0.001)


@pytest.mark.parametrize(
    ("name", "period"),
    [("RefBldgMediumOffice", "07-06:07-06"), ("RefBldgSmallOffice", "01-01:01-03")],
)
def test_a_prototype_agrees_with_energyplus_own_reports(name, period, tmy3, tmp_path):
    measures, misses = check(engine_file("model", name), tmp_path, tmy3("Chicago"), period, (), 2)
    assert measures["site"] > 50
    assert misses == []


def test_the_heat_of_lights_is_not_heating(case, phoenix, out):
    """While the ideal unit is idle, the lights' share for the return air stays in the room."""
    lights = (
        "Schedule:Constant, On, , 1; Lights, Lamps, Room, On, LightingLevel, 300, , , 0.4, 0, 0;"
    )
    model = case("box", lights, times(3), ("July,7,1,,7,3", "February,2,10,,2,12"))
    summary = run(model, phoenix, out).summary
    assert summary["heating"] > 10
    assert summary["heating"] == pytest.approx(summary["site_district_heating"], rel=0.005)


def test_what_we_ask_for_draws_no_warning(office, phoenix, out):
    own = """Output:Meter:MeterFileOnly, Electricity:Facility, Hourly;
        Output:Meter:MeterFileOnly, Heating:DistrictHeatingWater, Environment;
        Output:Meter:MeterFileOnly, Cooling:*; Output:Meter, Heating:EnergyTransfer;"""
    for result in compare(office(own), phoenix, out).results.values():
        assert "** Warning" not in messages(result.directory)
        assert "Electricity:Facility" in (result.directory / "eplusout.mtr").read_text()
        # Lights and computers of 5 W/m² each, for a Sunday and two working days.
        assert result.summary["electricity"] == pytest.approx(0.96 * (2.4 + 2 * 11.4))
        assert result.summary["peak_electricity"] == pytest.approx(0.96)


def test_nor_in_a_building_with_no_electricity(case, phoenix, out):
    assert run(case("box"), phoenix, out).summary["electricity"] == 0
    assert "Meter" not in messages(out)


def test_unmet_hours_count_where_there_are_no_people(case, phoenix, out):
    weak = served_by("ZoneHVAC:Baseboard:Convective:Electric", ",,1,,,1")
    summary = run(case("box", "", JANUARY, *weak), phoenix, out).summary
    assert summary["unmet_heating"] == 72


def test_with_no_hvac_the_indoor_temperature_is_the_answer(cli, case, phoenix, out):
    operative = "Zone Operative Temperature"
    extra = f"""Zone, Attic, , , , , , , 1, 10; Roof, Tin, RoofBuild, Attic, , 0, 0, 30, 0, 3, 3, 3;
        Schedule:Compact, Evenings, , Through: 12/31, For: AllDays,
          Until: 18:00, 0, Until: 24:00, 1;
        Schedule:Constant, Seated, , 100; People, Two, Room, Evenings, People, 2, , , 0.3, , Seated;
        {outputs(operative, frequency="Hourly")}"""
    model = case("box", extra, ("July,7,1,,7,3", "May,5,1,,5,3"))
    model.write_text(re.sub(r"(?m)^Zone(HVAC|Control):.*", "", model.read_text()))
    words = "run", model, "-w", phoenix, "-d", out, "--radiator", "Top=white-paint", "--compare"
    results = cli(*words, "--json").json["results"]
    for name, folder in (("baseline", out / "baseline"), ("skysink", out)):
        room = read_eso(folder, "Hourly")["ROOM", operative]
        assert results[name]["temp_indoor_mean"] == pytest.approx(room.mean())
        assert results[name]["temp_indoor_max"] == room.max()
        assert results[name]["overheating_hours"] == np.sum(room.reshape(3, 24)[:, 18:] > 28)
    assert results["baseline"]["overheating_hours"] > results["skysink"]["overheating_hours"]
    printed = cli(*words).out
    assert "Over 28 °C indoors (h)" in printed
    assert "Cooling (kWh)" not in printed
