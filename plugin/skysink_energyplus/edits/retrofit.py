"""Size the equipment as for the untouched model, and let the coolers work only afterwards.

`coating` swaps the constructions as a run period starts. What is left is the sky.
"""

from collections import Counter

import numpy as np

from skysink.errors import bad_input, note
from skysink.physics.constants import ZERO_CELSIUS
from skysink.physics.sky import emissivity_from_longwave, sky_temperature
from skysink_energyplus.edits.environments import WEATHER_SIZING
from skysink_energyplus.edits.period import simulated_spans, spelt
from skysink_energyplus.edits.weather_file import WeatherFile
from skysink_energyplus.edits.wiring import PREFIX, Wiring
from skysink_energyplus.model.idf import Model, same, written
from skysink_energyplus.model.source import ANY_NUMBER

_SIZED = ("SIZING:ZONE", "SIZING:SYSTEM", "SIZING:PLANT")


def check_retrofit(model: Model, has_coolers: bool) -> None:
    """Refuse a retrofit that is of nothing, or never runs. Say so if there are no sizes to keep."""
    if not has_coolers and not sizes_by_weather_file(model):
        raise bad_input(
            model.place,
            "--retrofit keeps the equipment as it was before the coolers, and there are none. "
            "Give --roofs, --radiator or --panel, or leave it out.",
        )
    if not simulated_spans(model):
        raise bad_input(
            model.place,
            "under --retrofit the coolers are off in sizing periods, and this model simulates "
            "nothing else. Give --period year, or some days, as in --period 07-01:07-03.",
        )
    if not is_sized(model):
        note(f"{model.place} has no sizing calculation, so --retrofit changes nothing.")


def sizes_by_weather_file(model: Model) -> bool:
    """Whether the weather file's sky reaches a sizing period. Design days have their own."""
    return bool(model.objects(*WEATHER_SIZING))


def schedule_sky(wiring: Wiring, weather: WeatherFile) -> None:
    """Give the run periods this file's sky by a schedule, so that the file can keep its own."""
    days = sorted(weather.records(), key=lambda day: day[0])
    for repeated, times in Counter(day for day, _ in days).most_common(1):
        if times > 1:
            raise bad_input(
                wiring.model.place,
                f"the weather has {spelt(repeated)} more than once, and --retrofit takes only one "
                "year for a model that is sized on the weather file. Give one, or use design days.",
            )
    depressions = _depressions([record for _, records in days for record in records])
    name, minutes = f"{PREFIX}Sky Depression", 60 // weather.per_hour
    lines, done = [f"{name}, {ANY_NUMBER}"], 0
    for (month, day), records in days:
        through = "12/31" if done + len(records) == len(depressions) else f"{month}/{day}"
        lines.append(f"Through: {through}, For: AllDays, Interpolate: Linear")
        # A day's schedule does not start from the value that the day before ended on.
        ends = [1, *range(minutes, minutes * len(records) + 1, minutes)]
        values = [depressions[max(done - 1, 0)], *depressions[done : done + len(records)]]
        points = dict(zip(ends, values, strict=True))
        lines += [f"Until: {end // 60}:{end % 60:02}, {value:.3f}" for end, value in points.items()]
        done += len(records)
    wiring.texts.append(written("Schedule:Compact", lines, ()))
    # With no name, it is for every run period, and for no sizing period.
    wiring.model.add("WeatherProperty:SkyTemperature", "", "DifferenceScheduleDryBulbValue", name)


def _depressions(records: list[tuple[float, float] | None]) -> list[float]:
    """How far the sky is below the air [K], carried across incomplete records."""
    known = [index for index, record in enumerate(records) if record]
    if not known:
        return [0.0] * len(records)
    celsius, longwave = np.array([record for record in records if record]).T
    air = celsius + ZERO_CELSIUS
    depression = air - sky_temperature(emissivity_from_longwave(longwave, air), air, np)
    return [float(value) for value in np.interp(range(len(records)), known, depression)]


def is_sized(model: Model) -> bool:
    """Whether EnergyPlus works out any sizes for the model."""
    controls = model.objects("SimulationControl")
    switches = [field for control in controls for field in control.obj[1:4]]
    asked = not controls or any(same(switch, "Yes") for switch in switches)
    return asked and any(entry.kind in _SIZED for entry in model.entries)
