import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

import skysink
from scripts import fit_pond_estimates as script
from skysink import InputError, SkysinkWarning
from skysink.physics.pond import COOLING_FRACTION_SLOPE, DWELLING_FIGURES
from skysink.physics.pond_estimate import CLIMATE_COEFFICIENTS

SIGMA, K = 5.670374e-8, 273.15


def steady(temp_air, temp_sky, days=10, start="2020-07-01", latitude=30, **more):
    times = pd.date_range(f"{start} 01:00+00:00", periods=24 * days, freq="h")
    columns = {
        "temp_air": temp_air,
        "longwave_down": SIGMA * (temp_sky + K) ** 4,
        "ghi": 0.0,
        **more,
    }
    return skysink.read_weather(pd.DataFrame({"time": times, **columns}), latitude=latitude)


@pytest.fixture(scope="module")
def phoenix(tmy3):
    weather = skysink.read_weather(tmy3("Phoenix"))
    return weather, skysink.pond(weather)


def test_the_dwellings_energy_balance_closes(phoenix):
    weather, result = phoenix
    table = result.table
    # Worked from the documented figures and the temperatures, apart from the pond's own flows.
    room = (table["temp_room"] + table["temp_room"].shift(fill_value=25)) / 2
    gains = (130 * (table["temp_air"] - room) + 2.5 * weather.column("ghi") + 500) / 120
    net = gains + table["heating_load"] - table["cooling_load"] - table["heat_rejected"]
    last = table.iloc[-1]
    stored = 0.2 * 4.18e6 * (last["temp_pond"] - 25) + 165e3 * (last["temp_room"] - 25)
    assert abs(net.sum() - stored / 3600) < 1e-3 * table["heat_rejected"].abs().sum()


def test_the_ponds_energy_balance_closes_in_every_hour(phoenix):
    table = phoenix[1].table
    stored = 0.2 * 4.18e6 / 3600 * np.diff(table["temp_pond"], prepend=25)
    assert stored == approx((table["heat_from_room"] - table["heat_rejected"]).to_numpy(), abs=1e-6)


def test_halving_the_step_hardly_moves_the_fraction(phoenix):
    weather, result = phoenix
    assert skysink.pond(weather, step=450).cooling_fraction == approx(
        result.cooling_fraction, abs=0.01
    )


def test_steady_weather_gives_the_steady_state_worked_by_hand():
    last = skysink.pond(steady(32, 15), convection=3).table.iloc[-1]

    def rejected(t):
        return 0.9 * SIGMA * ((t + K) ** 4 - (15 + K) ** 4) + 3 * (t - 32)

    temp_pond = brentq(lambda t: rejected(t) - 8 * (25 - t), 0, 40)
    assert temp_pond > 21
    gains = (130 * (32 - 25) + 500) / 120
    assert last["cooling_load"] == approx(max(gains - rejected(temp_pond), 0), abs=0.01)


def test_a_sky_as_warm_as_the_hot_air_keeps_the_insulation_shut():
    result = skysink.pond(steady(35, 35, days=30))
    assert (result.table["opening"] == 0).all()
    assert result.cooling_fraction == approx(0, abs=0.02)


@settings(max_examples=25)
@given(
    st.fixed_dictionaries(
        {
            name: st.floats(figure.low, min(figure.high, 1e3 * max(figure.low, 1)))
            for name, figure in DWELLING_FIGURES.items()
            if figure.unit != "K" and name != "floor_area"
        }
    )
)
def test_any_dwelling_is_integrated_stably(figures):
    weather = steady(30, 0, days=1)
    table, fine = (skysink.pond(weather, step=step, **figures).table for step in (900, 30))
    assert table["temp_room"].between(19.9, 25.1).all()
    assert table["temp_pond"].to_numpy() == approx(fine["temp_pond"].to_numpy(), abs=0.2)


@pytest.mark.parametrize(("latitude", "hours"), [(-30, 240), (30, 0)])
def test_summer_follows_the_hemisphere(latitude, hours):
    with pytest.warns(SkysinkWarning, match="of a summer"):
        result = skysink.pond(steady(30, 10, start="2020-01-05", latitude=latitude))
    assert result.cool_sky_hours == hours
    assert np.isnan(result.cooling_fraction) == (hours == 0)


def test_two_januaries_are_one_month_of_a_southern_summer():
    januaries = [steady(30, 10, 31, f"{year}-01-01").column("temp_air") for year in (2021, 2022)]
    frame = pd.concat(januaries).reset_index().assign(longwave_down=350.0, ghi=0.0)
    with pytest.warns(SkysinkWarning, match="33% of a summer"):
        assert skysink.pond(skysink.read_weather(frame, latitude=-30)).cool_sky_hours == approx(744)


def test_two_years_give_one_summers_hours():
    assert skysink.pond(steady(30, 10, 730, "2021-01-01")).cool_sky_hours == approx(2208)


@pytest.mark.parametrize(
    "options",
    [
        {"depth": 0},
        {"temp_cooling": 298},
        {"temp_heating": 30},
        {"step": 3600},
        {"wetted": True, "surface": "pdms"},
    ],
)
def test_impossible_figures_are_refused(options):
    with pytest.raises(InputError):
        skysink.pond(steady(30, 10, days=1), **options)


def test_a_misspelt_figure_is_refused():
    with pytest.raises(TypeError, match="depth"):
        skysink.pond(steady(30, 10, days=1), dept=0.3)


def test_a_top_of_unknown_colour_is_said_to_be_dark():
    weather = steady(30, 10, days=1)
    with pytest.warns(SkysinkWarning, match="pdms has no solar absorptance.*taken as dark"):
        skysink.pond(weather, surface="pdms")


def test_the_command(cli, tmy3, tmp_path):
    summary = cli(
        "pond",
        tmy3("Miami"),
        "--surface",
        "pdms",
        "--depth",
        "0.3",
        "-o",
        tmp_path / "p.csv",
        "--json",
    ).json
    assert summary["cool_sky_hours"] == 52
    assert 0 < summary["cooling_fraction"] < 1
    assert pd.read_csv(tmp_path / "p.csv")["temp_pond"].max() == approx(summary["temp_pond_max"])


@pytest.mark.long
def test_the_estimates_are_what_their_script_fits_and_score_as_published(tmy3, data):
    paths = [*tmy3("Phoenix").parent.glob("*.epw"), *(data / "weather").glob("tmy3-*.csv")]
    others = "amsterdam-iwec mannheim los-angeles-leap-year pvgis-no-cloud nsrdb-30-minute"
    paths += [data / "weather" / f"{name}.epw" for name in others.split()]
    sites = script.simulate([*paths, data / "measured-more" / "tmyx-heathrow.epw"])
    assert len(sites) == 27
    assert script.fit_slope(sites) == approx(COOLING_FRACTION_SLOPE, rel=0.005)
    assert script.fit_climate(sites) == approx(CLIMATE_COEFFICIENTS, rel=0.005)
    errors = script.left_out(sites) - sites["fraction"]
    assert np.sqrt(np.mean(errors**2)) < 0.10


def test_the_estimate_takes_the_nights_and_scales_a_part_of_a_summer():
    air = np.tile([*[27] * 6, *[40] * 12, *[27] * 6], 23)
    result = skysink.pond(steady(air, 10, days=23))
    assert result.temp_night == approx(27)
    assert result.climate_cooling_fraction == approx(0.531 + 1.69e-4 * 2208 - 0.0622 * 2, abs=0.01)


def test_a_wetted_pond_reaches_the_steady_state_worked_by_hand():
    weather = steady(38, 25, temp_dew=15.0, pressure=1e5)
    last = skysink.pond(weather, convection=6, wetted=True, ceiling_conductance=2).table.iloc[-1]

    def vapour(t):  # Buck (1981), Pa
        return 611.21 * np.exp(17.502 * t / (240.97 + t))

    def water(t):  # Chilton and Colburn, kg/(m² s)
        return 6 / (1006 * 0.85 ** (2 / 3)) * 0.622 * (vapour(t) - vapour(15)) / 1e5

    def rejected(t):
        return 0.9 * SIGMA * ((t + K) ** 4 - (25 + K) ** 4) + 6 * (t - 38) + 2.445e6 * water(t)

    temp_pond = brentq(lambda t: rejected(t) - 2 * (25 - t), 0, 40)
    assert last["opening"] == 1
    assert last["temp_pond"] == approx(temp_pond, abs=0.05)
    assert last["water_use"] == approx(3600 * water(temp_pond), rel=0.01)


def test_wetting_only_helps_and_its_water_adds_up(phoenix):
    weather, dry = phoenix
    wet = skysink.pond(weather, wetted=True)
    table = wet.table
    assert wet.cooling_fraction > dry.cooling_fraction
    assert (table["water_use"][table["opening"] == 0] == 0).all()
    summer = table["water_use"][weather.midpoints.month.isin([6, 7, 8])]
    assert wet.water_use == approx(summer.sum())
    assert (dry.water_use, "water_use" in dry.table) == (0, False)
