"""The sentence that a user takes away: site energy, sizes, money, and panels that pay."""

import re
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import skysink
from benchmarks.verdict import CHECKS, check
from skysink.errors import InputError, notes_sent_to
from skysink_energyplus import Comparison, PanelArray, Result, compare, run
from skysink_energyplus.results.eio import Size
from skysink_energyplus.results.money import read_prices
from skysink_energyplus.results.saving import note_noise
from skysink_energyplus.results.sizes import note_resizing
from tests.energyplus.support import FACE, outputs, read_eso

DAYS = "Days,7,1,,7,3"
WHITE = "--solar-absorptance", 0.05, "--compare"
DECK = "--radiator", "Deck=pdms", *WHITE
RACK = "--panel", "Rack water=pdms", "--panel-area", 40, *WHITE
PDMS = skysink.read_surface("pdms").with_solar_absorptance(0.05)


@pytest.fixture
def command(cli, phoenix, out):
    """Run a model. Return what is printed, on one line, the notes and comparison.csv."""

    def call(model, *words):
        done = cli("run", model, "-w", phoenix, "-d", out, *words)
        assert done.status == 0, done.err
        table = pd.read_csv(out / "comparison.csv", index_col="figure")
        return " ".join(done.out.split()), done.err, table

    return call


def notes_of(work, *arguments, **options):
    notes = []
    with notes_sent_to(notes.append):
        result = work(*arguments, **options)
    return result, " ".join(notes)


def test_refrigeration_is_in_the_verdict_and_not_in_the_heating(case, command):
    printed, notes, table = command(case("refrigeration_loop"), *RACK, "--price", "electricity=2")
    assert "the panels save 13.8 kWh of site energy" in printed
    assert table.loc["heating", "sky_only"] == pytest.approx(272.4, abs=0.1)
    # The released figure keeps its meaning.
    assert table.loc["hvac_energy"].diff()["skysink"] == pytest.approx(2.1, abs=0.1)
    assert table.loc["cost"].tolist() == pytest.approx(2 * table.loc["electricity"], rel=1e-5)
    assert re.search(
        r"At your prices they save 27\.\d\d in these 72 hours, without the fuels", printed
    )
    assert "For the yearly saving of each of their 40.0 m², give --period year" in printed
    assert "The cost leaves out district_heating" in notes
    assert "--panel-flow" not in notes


def test_a_process_load_does_not_hide_the_heating(case, phoenix, out):
    summary = run(case("load_profile_hides_heating"), phoenix, out, period="01-01:01-03").summary
    assert summary["heating"] == pytest.approx(36.6, abs=0.05)
    # The ovens' 10 kW for three days are cooled, and the room is not.
    assert summary["site_district_cooling"] == pytest.approx(720, rel=0.01)
    assert summary["cooling"] == 0
    assert "temp_indoor_max" in summary


def test_ventilation_air_is_no_load_and_the_indoor_temperature_is_the_answer(case, command):
    printed, _, table = command(case("uncooled_with_fresh_air"), *DECK)
    assert not table.loc[["heating", "cooling"]].to_numpy().any()
    assert "the hottest indoors goes from 43.5 to 38.4 °C" in printed
    assert "Heating (kWh)" not in printed


def test_nor_is_it_between_hours_of_heating_or_beside_a_cooled_zone(case, phoenix, out):
    """The annex has a cooling set point, but its unit may not cool."""
    annex = """Zone, Annex; Roof, Tin, Deck, Annex, , 0, 0, 30, 0, 3, 3, 3;
        Floor:Adiabatic, Mat, Base, Annex, , 0, 180, 33, 0, 0, 3, 3;
        ZoneControl:Thermostat, Second, Annex, Four, ThermostatSetpoint:DualSetpoint, Band;
        ZoneHVAC:IdealLoadsAirSystem, Vent, , In 2, , , 50, 13, 0.0156, 0.0077, NoLimit, , ,
          NoLimit, , , On, Off, None, , None, Fresh;
        DesignSpecification:OutdoorAir, Fresh, Flow/Zone, , , 0.1;
        ZoneHVAC:EquipmentList, List 2, SequentialLoad, ZoneHVAC:IdealLoadsAirSystem, Vent, 1, 1;
        ZoneHVAC:EquipmentConnections, Annex, List 2, In 2, , Air 2, Back 2;"""
    air = "Zone Air System Sensible {} Energy"
    asked = outputs(air.format("Heating"), air.format("Cooling"), frequency="Hourly")
    model = case("load_profile_hides_heating", annex + asked, ("Low,Any,18", "Low,Any,24"))
    summary = run(model, phoenix, out, period="04-14:04-16").summary
    kwh = {name: hours.sum() / 3.6e6 for name, hours in read_eso(out, "Hourly").items()}
    assert kwh["ANNEX", air.format("Cooling")] > 0.1
    assert 0 < summary["cooling"] == pytest.approx(kwh["ROOM", air.format("Cooling")])
    assert 0 < summary["heating"] <= summary["site_district_heating"]
    assert "temp_indoor_max" not in summary


def test_a_cooling_coil_that_never_runs_leaves_the_indoor_temperature(case, phoenix, out):
    model = case("autosized_constant_fan")
    summary = run(model, phoenix, out, period="12-30:12-31").summary
    assert summary["hvac_cooling_electricity"] == 0
    assert 17 < summary["temp_indoor_min"] < summary["temp_indoor_max"] < 28


def test_a_plant_that_shrinks_is_announced(case, command):
    printed, notes, _ = command(case("autosized_constant_fan"), *DECK)
    assert "save 41.2 kWh of site energy. All of that is electricity." in printed
    assert re.search(r"'ROOM PTAC.*' shrank by 42%.*give --retrofit", notes)


def test_a_retrofit_saves_nothing_at_a_constant_fan(case, command):
    printed, notes, table = command(case("autosized_constant_fan"), *DECK, "--retrofit")
    assert "save 27.4 kWh" in printed
    assert table.loc["hvac_fans_electricity"].nunique() == 1
    assert "size" not in notes


def test_a_saving_that_comes_of_a_missed_set_point_is_noted(case, phoenix, out):
    """The heater copes under a black roof, and less often under a cold one."""
    weak = "NoLimit,,,NoLimit", "LimitCapacity,,500,NoLimit"
    model = case("uncooled_with_fresh_air", "", weak, ("None,Fresh;", "None;"))
    options = {"radiators": {"Deck": PDMS}, "sky_only": True, "period": "02-10:02-12"}
    comparison, notes = notes_of(compare, model, phoenix, out, **options)
    more = comparison.table.loc["unmet_heating"].diff()["skysink"]
    assert f"heating set point is missed in {more:.0f} more hours" in notes


def test_only_sizes_that_are_used_and_matter_draw_a_note():
    def fan(name, source="Design Size", quantity="Maximum Flow Rate [m3/s]"):
        return Size("Fan:OnOff", name, f"{source} {quantity}")

    ratio, fixed = fan("A", quantity="Ratio"), fan("B", "User-Specified")
    before = {fan("A"): 1.0, ratio: 0.5, fan("B"): 1.0, fixed: 2.0, fan("Tiny"): 0.001}
    after = before | {fan("A"): 0.99, ratio: 0.9, fan("B"): 0.5, fan("Tiny"): 0.002}
    assert notes_of(note_resizing, before, after, False)[1] == ""
    assert "'A' shrank by 1.00%" in notes_of(note_resizing, before, after, True)[1]
    assert "'A' grew by 150%" in notes_of(note_resizing, before, {fan("A"): 2.5}, False)[1]


def test_roof_temperatures_are_weighted_by_area(case, phoenix, out):
    model = case("big_and_tiny_roof", outputs(FACE, frequency="Hourly"))
    result = run(model, phoenix, out)
    faces = read_eso(out, "Hourly")
    weighted = (400 * faces["ROOM TOP", FACE] + faces["HUTCH TOP", FACE]) / 401
    assert result.hourly["temp_roof"].tolist() == pytest.approx(weighted)
    assert result.summary["temp_roof_max"] == pytest.approx(81.2, abs=0.25)


def test_the_untouched_case_keeps_the_weathers_own_infrared(office, phoenix, tmp_path, out):
    hours = pd.date_range("2001-06-30", periods=120, freq="h", tz="Etc/GMT+7")
    measured = pd.DataFrame({"time": hours, "longwave_down": 300.0})
    # Another latitude has the weather written anew.
    weather, _ = notes_of(skysink.read_weather, phoenix, latitude=33.0, longwave=measured)
    table = notes_of(compare, office(), weather, out)[0].table
    own, untouched, ours = (
        pd.read_csv(file, skiprows=8, header=None)[12][182 * 24 : 183 * 24].tolist()
        for file in (phoenix, out / "baseline/in.epw", out / "in.epw")
    )
    assert untouched == own
    assert set(ours) == {300}
    assert table.loc["cooling", "skysink"] < 0.9 * table.loc["cooling", "baseline"]


def test_pumping_that_eats_the_gain_draws_advice(case, phoenix, out):
    panels = [PanelArray("Rack water", PDMS, 40, pressure_drop=2e5)]
    options = {"panels": panels, "sky_only": True, "period": "07-01:07-01"}
    comparison, notes = notes_of(compare, case("refrigeration_loop"), phoenix, out, **options)
    assert comparison.table.loc["panel_pumping", "skysink"] > comparison.saving["site_energy"]
    assert "--panel-flow auto" in notes


@pytest.mark.parametrize(
    ("changes", "more", "cause"),
    [
        ([], {}, "at up to 12 °C, the weather was too warm"),
        ([], {"temp_min": 20}, "never above their limit of 20 °C"),
        ([("0.001,On;", "0.001,Off;"), ("-10000", "0")], {}, "nothing flowed"),
    ],
)
def test_panels_that_never_ran_say_why(case, phoenix, out, changes, more, cause):
    model = case("load_profile_hides_heating", "", (DAYS, "Days,7,20,,7,20"), *changes)
    result, notes = notes_of(
        run, model, phoenix, out, panels=[PanelArray("Process", PDMS, 9, **more)]
    )
    assert result.summary["panel_hours"] == 0
    assert re.search(f"on 'Process' never ran: .*{cause}", notes)


def test_and_claim_no_saving(case, command):
    model = case("load_profile_hides_heating", "", (DAYS, "Days,7,20,,7,20"))
    printed, _, _ = command(model, "--panel", "Process=pdms", "--panel-area", 9, *WHITE)
    assert "The panels never ran, so they save nothing." in printed
    assert "kWh of" not in printed


def test_a_cooling_towers_water_is_reported(case, command, out):
    dry = re.search(
        "FluidCooler:SingleSpeed,Dry cooler,K in,K out,U.*", case("refrigeration_loop").read_text()
    )
    tower = """CoolingTower:SingleSpeed, Dry cooler, K in, K out, 0.001, 1, 300, 1500, 0, , 0, ,
        UFactorTimesAreaAndDesignWaterFlowRate;"""
    made_up = "Cooling Tower Make Up Water Volume"
    changes = (dry[0], tower), ("FluidCooler:", "CoolingTower:"), ("Target,Any,10", "Target,Any,35")
    model = case("refrigeration_loop", outputs(made_up, frequency="Hourly"), *changes)
    printed, _, table = command(model, *RACK)
    before, after = (
        read_eso(folder, "Hourly")["DRY COOLER", made_up].sum()
        for folder in (out / "sky_only", out)
    )
    assert table.loc["tower_water"].tolist()[1:] == pytest.approx([before, after], rel=1e-4)
    assert f"They save {before - after:.1f} m³ of cooling tower water." in printed


def made_up_result(days, cost, area=0.0):
    hours = pd.date_range("2003-01-01", periods=24 * days, freq="h")
    hourly = pd.DataFrame({"month": hours.month, "day": hours.day})
    hourly[["heating", "cooling", "temp_roof"]] = 0.0
    totals = {"site_energy": 10 * cost, "cost": cost, "panel_area": area, "panel_hours": 1.0}
    totals |= {"panel_heat": 5.0, "panel_pumping": 1.0}
    coated = pd.DataFrame({"area": [area]})
    return Result(Path(), hourly, {}, "", 0, 0, {}, totals, coated)


@pytest.mark.parametrize(("days", "years"), [(3, 0), (364, 0), (365, 1), (400, 0), (731, 2)])
def test_only_whole_years_give_a_yearly_saving(days, years):
    results = {
        "sky_only": made_up_result(days, 500.0),
        "skysink": made_up_result(days, 300.0, 25.0),
    }
    saving = Comparison(results).saving
    assert (saving["cost"], saving["area"]) == (200, 50)
    assert saving.get("yearly_cost_per_area") == (4 / years if years else None)
    assert saving.get("yearly_energy_per_area") == (40 / years if years else None)


@pytest.mark.parametrize(("saved", "doubted"), [(3, False), (-3, False), (8, True), (-8, True)])
def test_a_change_beyond_the_heat_that_panels_shed_is_doubted(saved, doubted):
    without, cooled = made_up_result(1, 9.0), made_up_result(1, 9.0 - saved / 10)
    assert ("Doubt" in notes_of(note_noise, without, cooled)[1]) == doubted


def test_a_year_gives_the_worth_of_each_square_metre(case, command):
    model = case("box", "", ("Timestep,4", "Timestep,1"), ("Zone,Room;", "Zone,Room,0,0,0,0,1,3;"))
    prices = "--price", "district_cooling=0.05", "--price", "District heating=0.02"
    printed, notes, table = command(model, "--roofs", "pdms", *WHITE, "--period", "year", *prices)
    saved = table["sky_only"] - table["skysink"]
    worth = 0.05 * saved["hvac_cooling_district"] + 0.02 * saved["hvac_heating_district"]
    energy = saved["hvac_energy"]
    assert f"their 300 m², they save {energy / 300:.2f} kWh and save {worth / 300:.2f}" in printed
    assert f"and add {-saved['hvac_heating_district']:,.1f} kWh of district heating" in printed
    assert "That is heat" in printed
    assert "cost" not in notes


def test_generation_is_neither_netted_nor_priced(office, phoenix, out):
    cells = """Generator:PVWatts, Array, 5, 2000, Standard, FixedOpenRack, 0.14,
          TiltAzimuth, 20, 180;
        ElectricLoadCenter:Generators, All, Array, Generator:PVWatts, 2000;
        ElectricLoadCenter:Inverter:PVWatts, Inverter;
        ElectricLoadCenter:Distribution, Board, All, Baseload, , , , DirectCurrentWithInverter,
          Inverter;"""
    result, notes = notes_of(
        run, office(cells), phoenix, out, price={"electricity": 0.5, "district": 0}
    )
    # Lights and computers of 5 W/m² each, for a Sunday and two working days.
    assert result.summary["cost"] == pytest.approx(0.5 * 0.96 * (2.4 + 2 * 11.4), rel=1e-3)
    assert result.summary["generation"] > 20
    assert "no credit" in notes


@given(st.sampled_from(["gas", "NaturalGas", "natural_gas", "Natural gas"]), st.floats(0, 1e4))
def test_a_fuel_has_its_usual_spellings(name, price):
    assert read_prices({name: price}) == {"gas": price}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["0.15"], "not of the form FUEL=PRICE"),
        (["electricity=$0.15"], "no currency sign"),
        (["water=2"], "'water' is not a fuel"),
        (["gas=-1"], "from 0 to"),
        (["gas=1", "gas=2"], "gas two prices"),
        (["district=1", "district_cooling=2"], "district_cooling two prices"),
    ],
)
def test_a_bad_price_gets_one_line(cli, office, phoenix, out, words, message):
    done = cli("run", office(), "-w", phoenix, "-d", out, *(f"--price={word}" for word in words))
    assert (done.status, done.err.count("\n")) == (2, 1)
    assert message in done.err
    assert not out.exists()


def test_a_price_needs_its_fuel(office, phoenix, out):
    with pytest.raises(InputError, match="needs a fuel"):
        run(office(), phoenix, out, price=0.15)


@pytest.mark.parametrize(
    "name", ["examples/22.2/WindACAuto.epJSON", "examples/22.2/RadLoTempHydrCtrlOpt2.epJSON"]
)
def test_a_sample_of_the_benchmark(name, data, tmy3, tmp_path):
    measures, misses = check(
        data / "models" / name,
        tmp_path,
        tmy3("Chicago"),
        "05-15:05-15",
        checks=CHECKS[1:],
        warm_up=2,
    )
    assert misses == []
    assert {"site", "loads", "grey-retrofit"} <= set(measures)
