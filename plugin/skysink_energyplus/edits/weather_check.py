"""Stop a model that has no plugin if it is run with other weather, whose sky is not ours."""

from collections import defaultdict

from skysink_energyplus.edits.environments import WEATHER_SIZING
from skysink_energyplus.edits.erl import STARTS_DAY
from skysink_energyplus.edits.weather_file import WeatherFile
from skysink_energyplus.edits.wiring import ZONE_REPORTING, Wiring

_UNKNOWN = 0.0
# Erl cannot write a message, but EnergyPlus stops at a variable with no value, and quotes it.
_WRONG_WEATHER = "Wrong_weather_file__Run_with_the_in_epw_that_skysink_wrote"
_WRONG_COUNT = "The_design_days_have_changed__Run_skysink_prepare_again"


def add_weather_check(wiring: Wiring, weather: WeatherFile) -> None:
    """On each day of a run period, compare the infrared of its last record with the file's."""
    found: dict[int, set[float]] = defaultdict(set)
    for (month, day), records in weather.records(24 * weather.per_hour):
        found[100 * month + day].update(record[1] if record else _UNKNOWN for record in records)
    # Several years give a date several values. The ends keep a lone day's table from being a point.
    expected = {0: _UNKNOWN, 1300: _UNKNOWN}
    expected |= {date: min(seen) if len(seen) == 1 else _UNKNOWN for date, seen in found.items()}
    dates = sorted(expected)
    table = wiring.table("Infrared", {"Date": dates}, [expected[date] for date in dates])
    program = wiring.program(ZONE_REPORTING)
    with program.when(STARTS_DAY, shared=True):
        program.add(
            f"SET skysink_expected = @CurveValue {table} (100 * Month + DayOfMonth)",
            "SET skysink_found = @TodayHorizIRSky 23 (@Round (1 / ZoneTimeStep))",
            "SET skysink_off = @Abs (skysink_found - skysink_expected)",
            f"SET skysink_running = {wiring.in_run_period}",
        )
        with program.when("skysink_running", "(skysink_expected > 1)", "(skysink_off > 0.06)"):
            program.assign("skysink_stop", program.symbol(_WRONG_WEATHER))
        if not wiring.model.objects(*WEATHER_SIZING):
            # No design day has the file's very value, so the environments were miscounted.
            with program.when("(skysink_running == 0)", "(skysink_off < 0.000001)"):
                program.assign("skysink_stop", program.symbol(_WRONG_COUNT))
