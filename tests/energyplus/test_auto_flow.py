"""Panels that run only while they pay, and panels that leave a retrofit's sizes alone."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import skysink
from benchmarks import panel_flow
from skysink_energyplus import PanelArray, prepare
from skysink_energyplus.runtime.side_stream import best_capacity
from tests.energyplus.support import DESIGN_DAY, outputs, simulated
from tests.energyplus.test_panels import HEAT, HOURS, LOOP, OUTLET, PUMPING, plant

CHILLER = "Chiller Electricity Energy"
HELD_BACK = f"Skysink Panel Held Back Time {LOOP}"


@settings(max_examples=200, deadline=None, derandomize=True)
@given(st.floats(0.01, 40), st.floats(0, 0.3), st.floats(0, 0.1), st.floats(-1e3, 5e4))
def test_no_other_stream_pays_better(depth, worth, cost, wanted):
    def net(capacity):
        heat = -capacity * depth * np.expm1(-1000 / capacity)
        return worth * np.minimum(heat, max(wanted, 0)) - cost * capacity

    best = min(best_capacity(depth, 1000, worth, cost, wanted), 1e6)
    rivals = max(net(np.geomspace(1e-3, 1e6, 2000)).max(), 0)
    assert (net(best) if best > 1e-9 else 0) >= rivals * (1 - 1e-3) - 1e-6


def test_auto_saves_where_pumping_the_whole_flow_costs_more_than_it_gains(phoenix, stock, tmp_path):
    def used(name, panels, **options):
        model = plant(outputs(CHILLER, HELD_BACK))
        eso = simulated(tmp_path / name, model, phoenix, panels=panels, **options)
        return (eso["CHILLER", CHILLER] + eso.get(("EMS", PUMPING), 0)).sum() / 3.6e6, eso

    def array(flow):
        return [PanelArray(LOOP, "pdms", 20, solar_absorptance=0.05, pressure_drop=2e6, flow=flow)]

    without, _ = used("none", [])
    whole, unchecked = used("whole", array(None))
    auto, eso = used("auto", array("auto"), energyplus=stock)
    assert auto < without - 3 < whole - 6
    # In every step, a chiller of COP 4 is spared more than the pump takes.
    assert (eso["EMS", HEAT] * 3600 / 4 >= eso["EMS", PUMPING]).all()
    assert eso["EMS", HELD_BACK].sum() > 0
    could = (eso["EMS", HOURS] + eso["EMS", HELD_BACK]).sum()
    assert could == pytest.approx(unchecked["EMS", HOURS].sum(), abs=1)


def test_auto_pumps_no_more_than_holds_the_set_point(phoenix, tmp_path):
    array = PanelArray(LOOP, "pdms", 3000, solar_absorptance=0.05, flow="auto")
    eso = simulated(tmp_path / "a", plant(steps=4), phoenix, panels=[array])
    mixed = eso["CHILLER INLET", "System Node Temperature"]
    assert eso["EMS", OUTLET].min() < 14
    assert mixed.min() == pytest.approx(18, abs=0.1)


@pytest.mark.long
def test_auto_saves_on_the_large_offices_condenser_loop(shared, tmp_path):
    model = tmp_path / "office.idf"
    model.write_text(panel_flow.shortened(shared / "data/models/doe/OfficeLarge.idf", [4]), "utf-8")
    without = panel_flow.site_energy(model, "Phoenix")
    saved = without - panel_flow.site_energy(model, "Phoenix", "TowerWaterSys", "auto")
    assert saved > panel_flow.RESOLUTION


def test_a_retrofits_panels_leave_every_size_as_it_was(phoenix, tmp_path):
    # A warm loop whose flow is sized by simulating a cool day, on which panels do much.
    sizing = DESIGN_DAY.replace("43, 12", "15, 12")
    sizing += f"Sizing:Plant, {LOOP}, Cooling, 18, 6, Coincident, 1;"
    changes = [
        ("No, No, No, No, Yes;", "No, No, Yes, Yes, Yes, Yes, 1;"),
        ("60, 10, 0.0008", "60, 10, autosize"),
        ("30000, 4, 0.0008", "autosize, 4, autosize"),
    ]

    def sizes(name, **options):
        eso = simulated(tmp_path / name, plant(sizing, *changes), phoenix, **options)
        lines = (tmp_path / name / "eplusout.eio").read_text().splitlines()
        return [line for line in lines if "Sizing" in line], eso.get(("EMS", HEAT))

    before, _ = sizes("before")
    after, heat = sizes("after", panels=[PanelArray(LOOP, "pdms", 100)], retrofit=True)
    assert any("Chiller" in line for line in before)
    assert after == before
    assert not heat[:24].any()
    assert heat[24:].mean() > 4000


def test_a_flow_that_cannot_work_is_refused(cli, phoenix, tmp_path, out):
    model = tmp_path / "plant.idf"
    model.write_text(plant("", ("Pump branch, Chiller branch, Supply branch;", "Pump branch;")))
    flags = "--panel", f"{LOOP}=pdms", "--panel-area", "10", "--panel-flow", "fast"
    assert "Give kg/s, or 'auto'" in cli("prepare", model, "-w", phoenix, "-d", out, *flags).err
    model.write_text(model.read_text() + f"Sizing:Plant, {LOOP}, Heating, 60, 10;")
    with pytest.raises(skysink.InputError, match="since it is a heating loop"):
        prepare(model, phoenix, out, panels=[PanelArray(LOOP, "pdms", 10, flow="auto")])


def test_panels_ahead_of_heat_recovery_are_not_taken_to_pay(phoenix, tmp_path, out):
    tank = "Pipe:Adiabatic, Supply pipe, Supply pipe inlet", "WaterHeater:Mixed, Tank, In"
    model = tmp_path / "plant.idf"
    model.write_text(plant("", tank))
    with pytest.raises(skysink.InputError, match="'Tank' recovers its heat"):
        prepare(model, phoenix, out, panels=[PanelArray(LOOP, "pdms", 10, flow="auto")])
    with pytest.warns(skysink.SkysinkWarning, match="throw useful heat away"):
        prepare(model, phoenix, out, panels=[PanelArray(LOOP, "pdms", 10)])
