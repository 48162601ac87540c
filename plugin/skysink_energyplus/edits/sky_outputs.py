"""The output variables of the sky and of the summer so far.

EnergyPlus works them out itself, in Erl. The call into Python at each step would cost a small
building more than all the rest, and a model with no cooler needs none.
"""

from typing import NamedTuple

import numpy as np

from skysink.physics.constants import ZERO_CELSIUS
from skysink.physics.planck import black_flux
from skysink.physics.pond import estimated_cooling_fraction
from skysink.physics.pond_estimate import climate_cooling_fraction, is_night
from skysink.physics.selective import selective_sky_temperature
from skysink.physics.sky import COOL_SKY
from skysink_energyplus.edits.erl import ERL, STARTS_DAY, WARMING_UP, Program, Symbol
from skysink_energyplus.edits.tabulation import sky_axes, sky_grid
from skysink_energyplus.edits.wiring import PREFIX, STEP_START, ZONE_REPORTING, Wiring

_NEVER = 99  # a step of the hour that never comes
_HOTTEST = 1000.0  # °C
_SUMS = ("skysink_hours", "skysink_nights", "skysink_night_sum")
_FRACTIONS = ("skysink_estimated", "skysink_climate")


class ErlSky(NamedTuple):
    """What Erl knows of the weather from the start of each step.

    Attributes
    ----------
    air : Its temperature. [°C]
    black, longwave : σT⁴ of the air, and of the sky. [W/m²]
    """

    air: Symbol
    black: Symbol
    longwave: Symbol
    emissivity: Symbol


def add_sky_outputs(
    wiring: Wiring, records_per_hour: int, summer_months: tuple[int, ...]
) -> ErlSky:
    """Add the variables, for weather with these records and this summer."""
    known, program = _follow_weather(wiring), wiring.program(ZONE_REPORTING)
    air, sky, emissivity = map(program.symbol, (*wiring.site(), known.emissivity.text))
    values = selective_sky_temperature(*sky_grid(), np) - ZERO_CELSIUS
    table = program.symbol(wiring.table("Selective Sky", sky_axes(), values.round(3)))
    selective = wiring.variable("skysink_selective")
    program.assign(selective, program.call("CurveValue", table, emissivity, air))
    _each_day(wiring, records_per_hour, summer_months)
    with program.when("TimeStepNum > skysink_counted"):
        _each_record(program, sky, air, records_per_hour)
    for name, variable, unit in (
        ("Sky Temperature", sky.text, "C"),
        ("Sky Emissivity", emissivity.text, ""),
        ("Selective Sky Temperature", selective, "C"),
        ("Cool Sky Hours", _SUMS[0], "hr"),
        ("Estimated Cooling Fraction", _FRACTIONS[0], ""),
        ("Climate Cooling Fraction", _FRACTIONS[1], ""),
    ):
        wiring.publish(f"{PREFIX}{name}", variable, unit)
    return known


def _follow_weather(wiring: Wiring) -> ErlSky:
    program = wiring.program(STEP_START)
    air, sky = map(program.symbol, wiring.site())
    # One curve takes less time than the formula's several operators.
    in_celsius = black_flux(np.polynomial.Polynomial([ZERO_CELSIUS, 1.0])).coef
    curve = program.symbol(wiring.quartic("Black Flux", in_celsius, -ZERO_CELSIUS, _HOTTEST))
    black, longwave = (program.keep(program.call("CurveValue", curve, t)) for t in (air, sky))
    emissivity = program.assign(wiring.variable("skysink_emissivity"), longwave / black)
    return ErlSky(air, black, longwave, emissivity)


def _each_day(wiring: Wiring, records_per_hour: int, summer_months: tuple[int, ...]) -> None:
    """Start again on a first day, and find from which step of each hour today's records count."""
    kept = [wiring.variable(name) for name in (*_SUMS, *_FRACTIONS)]
    first_date, counted = map(wiring.variable, ("skysink_first_date", "skysink_counted"))
    in_summer = " || ".join(f"(Month == {month})" for month in summer_months)
    program = wiring.program(ZONE_REPORTING)
    with program.when(STARTS_DAY, shared=True):
        program.add("SET skysink_date = 100 * Month + DayOfMonth")
        with program.when(WARMING_UP):
            program.add(f"SET {first_date} = skysink_date")
        # It comes round after each day of warm-up, and each year of a long run.
        with program.when(f"skysink_date == {first_date}"):
            program.add(*(f"SET {variable} = 0" for variable in kept))
        program.add(f"SET {counted} = {_NEVER}")
        with program.when(f"{wiring.in_run_period} && ({in_summer})"):
            program.add(f"SET {counted} = 1 / ({records_per_hour} * ZoneTimeStep) - 0.5")


def _each_record(program: Program, sky: Symbol, air: Symbol, records_per_hour: int) -> None:
    """Count at the steps that end a weather record, as the library does."""
    hours, nights, night_sum = map(program.symbol, _SUMS)
    program.assign(hours.text, hours + (sky < COOL_SKY - ZERO_CELSIUS) / records_per_hour)
    program.assign(_FRACTIONS[0], estimated_cooling_fraction(hours, ERL))
    night = program.keep(is_night(program.symbol("Hour") + 1.0))
    program.assign(nights.text, nights + night)
    program.assign(night_sum.text, night_sum + night * (air + ZERO_CELSIUS))
    # A day starts with a record of the night, so there is always one.
    program.assign(_FRACTIONS[1], climate_cooling_fraction(hours, night_sum / nights, ERL))
