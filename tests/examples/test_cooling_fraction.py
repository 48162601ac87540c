"""The roof-pond house and the plenum office, on the real engine."""

from pathlib import Path

import pytest
from pytest import approx

import skysink
import skysink_energyplus
from energyplus_examples import cooling_fraction as example
from tests.marks import long


def fraction(name, weather):
    load, baseline = example.cooling_loads(name, weather)
    return 1 - load / baseline


@pytest.mark.parametrize(
    "city",
    ["Fresno", *map(long, ("Phoenix", "Miami"))],
)
def test_the_pond_model_agrees_with_the_energyplus_house(tmy3, city):
    expected = fraction("roof_pond_house", tmy3(city))
    assert skysink.pond(tmy3(city)).cooling_fraction == approx(expected, abs=0.10)


@pytest.mark.long
def test_the_plenum_helps_but_less_than_a_pond_as_the_paper_found(tmy3):
    weather = tmy3("Fresno")
    assert 0.05 < fraction("plenum_office", weather) < skysink.pond(weather).cooling_fraction


def test_the_ponds_exchange_stops_while_the_panels_are_shut(tmy3, tmp_path):
    house = Path(example.__file__).parent / "roof_pond_house" / "roof_pond_house.idf"
    hourly = skysink_energyplus.run(
        house, tmy3("Fresno"), tmp_path / "out", radiators={"Roof": "ideal"}
    ).hourly
    exchange = hourly.filter(like="Net Longwave").iloc[:, 0]
    assert (exchange[hourly["hour"].between(10, 15)] == 0).all()
    assert exchange[hourly["hour"] == 4].abs().mean() > 20
