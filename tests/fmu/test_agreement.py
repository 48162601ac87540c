"""One set of cases over the library and both FMUs."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import odeint

import skysink
from skysink.coolers.exposure import Exposure
from skysink.physics.sky_models import SKY_MODELS
from tests.fmu.support import KELVIN, bus, simulate
from tests.marks import long

KILOWATT_HOUR = 3.6e6


class Case(NamedTuple):
    city: str
    surface: str
    parameters: dict
    sky: dict
    radiator: dict
    pond: dict


DWELLING = {
    "AFlo": ("floor_area", 90.0),
    "thiPon": ("depth", 0.03),
    "RIns": ("insulation_resistance", 1.2),
    "absIns": ("insulation_absorptance", 0.5),
    "hCei": ("ceiling_conductance", 6.0),
    "UAEnv": ("envelope_conductance", 150.0),
    "ASol": ("solar_aperture", 3.5),
    "QInt_flow": ("internal_gains", 700.0),
    "CRoo": ("heat_capacity", 120000.0),
    "TSetCoo": ("temp_cooling", 26.0),
    "TSetHea": ("temp_heating", 18.0),
    "TPonMin": ("temp_pond_least", 17.0),
}
CASES = {
    "defaults": Case("Phoenix", "grey:0.9", {}, {}, {}, {}),
    "everything changed": Case(
        "Miami",
        "pdms",
        {"til": math.radians(35), "use_HTil_in": True, "absSol": 0.08, "absPon": 0.1, "skyMod": 6}
        | {"hCon": 7.0, "hWin": 0.0}
        | {port: value + KELVIN * (port[0] == "T") for port, (_, value) in DWELLING.items()},
        {"model": "dilley-obrien", "convection": 7.0},
        {"tilt": 35.0, "solar_absorptance": 0.08},
        {"solar_absorptance": 0.1, **dict(DWELLING.values())},
    ),
}


@cache
def library(path, name):
    case, weather = CASES[name], skysink.read_weather(path)
    sky = skysink.sky(weather, case.sky.get("model", "auto"))
    radiator = skysink.radiator(weather, case.surface, temp_surface=30, **case.sky, **case.radiator)
    bare = {"convection": 0.0, "solar_absorptance": 0.0, "temp_surface": 30.0}
    longwave = skysink.radiator(weather, case.surface, **case.sky | case.radiator | bare)
    algebraic = {
        "TBlaSky": sky["temp_sky"] + KELVIN,
        "HHorIR": sky["longwave_down"],
        "epsSky": sky["sky_emissivity"],
        "TSelSky": sky["temp_sky_selective"] + KELVIN,
        "dTBlaSky": sky["temp_air"] - sky["temp_sky"],
        "dTSelSky": sky["temp_air"] - sky["temp_sky_selective"],
        "qLon": longwave["cooling_power_at_temp"],
        "qNet": radiator["cooling_power_at_temp"],
        "qCoo": radiator["cooling_power"],
        "TEqu": radiator["temp_equilibrium"] + KELVIN,
    }
    on_plane = Exposure(weather).sunshine(case.radiator.get("tilt", 0.0))
    inputs = bus(weather).assign(TSur=30.0 + KELVIN, HTil_in=on_plane)
    return inputs, algebraic, skysink.pond(weather, surface=case.surface, **case.sky, **case.pond)


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize(
    ("backend", "hours"),
    [("native", 8760), ("python", 480), long("python", 8760)],
)
def test_a_tmy3_year_equals_the_library(load, backend, tmy3, name, hours):
    case = CASES[name]
    inputs, algebraic, pond = library(tmy3(case.city), name)
    fmu = load(backend, None if name == "defaults" else case.surface).start(**case.parameters)
    ours = simulate(fmu, inputs[:hours])
    assert len(ours) == hours
    for port, expected in algebraic.items():
        np.testing.assert_allclose(ours[port], expected[:hours], 1e-6, 1e-10, err_msg=port)
    for port, column in {"TPon": "pond", "TRoo": "room", "TRooBas": "baseline"}.items():
        assert (ours[port] - KELVIN - pond.table[f"temp_{column}"][:hours]).abs().max() < 1e-6
    if hours < 8760:
        return
    last = ours.iloc[-1]
    assert last["cooSkyHou"] == pytest.approx(pond.cool_sky_hours)
    assert last["fraCoo"] == pytest.approx(pond.cooling_fraction)
    assert last["ECoo"] / KILOWATT_HOUR == pytest.approx(pond.cooling_load)
    assert last["ECooBas"] / KILOWATT_HOUR == pytest.approx(pond.baseline_cooling_load)


@pytest.fixture(scope="module")
def ten_days(tmy3):
    """Miami's first days as a frame with no site, so that sunshine tells day from night."""
    weather = skysink.read_weather(tmy3("Miami"))
    names = "temp_air temp_dew pressure total_sky_cover opaque_sky_cover ceiling_height wind_speed"
    frame = pd.concat([weather.column(name) for name in [*names.split(), "ghi"]], axis=1)
    return skysink.read_weather(frame.assign(longwave_down=np.resize([310.0, 395.0], 8760))[:240])


def test_the_combined_sky_is_the_librarys_where_cloud_is_its_only_clue(load, backend, ten_days):
    air = pd.concat(
        [ten_days.column(name) for name in ("temp_air", "temp_dew", "pressure")], axis=1
    )
    for ceiling in (900.0, 77777.0, 88888.0):
        cloud = {"total_sky_cover": 8.0, "opaque_sky_cover": 4.0, "ceiling_height": ceiling}
        weather = skysink.read_weather(air.assign(**cloud)[:24])
        inputs = bus(ten_days)[:24].assign(nTot=0.8, nOpa=0.4, ceiHei=ceiling)
        ours = simulate(load(backend).start(skyMod=8), inputs)
        expected = skysink.sky(weather, "combined")["longwave_down"]
        np.testing.assert_allclose(ours["HHorIR"], expected, 1e-9)


@pytest.mark.parametrize("model", [*list(SKY_MODELS)[:8], "file"])
def test_each_sky_model_equals_the_library(load, backend, ten_days, model):
    choice = {"use_HHorIR_in": True} if model == "file" else {"skyMod": [*SKY_MODELS].index(model)}
    inputs = bus(ten_days).assign(HHorIR_in=ten_days.column("longwave_down"))
    ours = simulate(load(backend, "pdms").start(til=math.pi / 2, **choice), inputs)
    np.testing.assert_allclose(ours["HHorIR"], skysink.sky(ten_days, model)["longwave_down"], 1e-9)
    wall = skysink.radiator(ten_days, "pdms", model=model, tilt=90.0)
    np.testing.assert_allclose(ours["qCoo"], wall["cooling_power"], rtol=1e-6, atol=1e-10)


def test_denver_gives_the_sky_of_ashrae_140(load, data):
    weather = skysink.read_weather(data / "weather" / "denver-725650-tmy3.epw")
    sky = simulate(load("native").start(), bus(weather))["TBlaSky"] - KELVIN
    assert [sky.mean(), sky.min(), sky.max()] == pytest.approx([-5.9, -46.9, 24.6], abs=0.1)


def test_model_exchange_follows_the_library_through_a_year(load, tmy3):
    """SciPy's solver, started afresh at each record, on the FMU's derivatives."""
    inputs, _, pond = library(tmy3("Phoenix"), "defaults")
    instance = load("native", kind="ModelExchange").start()
    fmu, states, rates = instance.fmu, np.zeros(6), np.zeros(6)
    into, out_of = (np.ctypeslib.as_ctypes(array) for array in (states, rates))
    fmu.newDiscreteStates()
    fmu.enterContinuousTimeMode()
    fmu.getContinuousStates(into, 6)

    def derivatives(values, _):
        states[:] = values
        fmu.setContinuousStates(into, 6)
        fmu.getDerivatives(out_of, 6)
        return rates

    ports, rows = instance.references(inputs), [states.copy()]
    for hour, record in enumerate(inputs.to_numpy().tolist(), 1):
        fmu.setTime(3600.0 * hour)  # the library's clock also stands at the record's end
        fmu.setReal(ports, record)
        rows.append(
            odeint(derivatives, rows[-1], [0, 3600], rtol=1e-7, atol=[1e-4] * 4 + [1e2] * 2)[-1]
        )
    temp_pond, _, _, hours, load_with, load_without = np.array(rows[1:]).T
    assert np.abs(temp_pond - KELVIN - pond.table["temp_pond"]).max() < 0.005
    assert hours[-1] == pytest.approx(pond.cool_sky_hours)
    assert 1.0 - load_with[-1] / load_without[-1] == pytest.approx(pond.cooling_fraction, abs=1e-3)
