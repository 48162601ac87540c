"""The objects that join the plugin to a model, and the settings that tell it of them.

The plugin reads output variables and actuates constant schedules, which every host and version
can do. EMS sensors on those schedules turn them into output variables.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from skysink.errors import bad_input, note
from skysink.physics.radiator import Emitter
from skysink_energyplus.edits.environments import run_period_test
from skysink_energyplus.edits.erl import WARMING_UP, Program
from skysink_energyplus.edits.tabulation import emitter_tables, grey_view, stand_in_absorptance
from skysink_energyplus.model.idf import IdfObject, Model, written
from skysink_energyplus.model.source import ANY_NUMBER, Source
from skysink_energyplus.runtime import names

PACKAGE = "skysink_plugin"
PREFIX = "Skysink "
EMS = "EnergyManagementSystem"

# EMS calling points, in the order in which they come.
NEW_ENVIRONMENT = "BeginNewEnvironment"
STEP_START = "BeginZoneTimestepBeforeInitHeatBalance"
APPLYING = "BeginZoneTimestepAfterInitHeatBalance"
ZONE_REPORTING = "EndOfZoneTimestepBeforeZoneReporting"

_STARTED = "skysink_started"
_NUMBERS_IN_LINE = 8
_NAMED_LIKE_OURS = (EMS.upper(), "SCHEDULE:", "CURVE:", "TABLE:", "MATERIAL")


class Wiring:
    """Adds to a model, and keeps what the plugin must be told of that.

    Attributes
    ----------
    retrofit : Whether the coolers work in weather run periods alone.
    in_run_period : The Erl condition for such a period.
    texts : Added objects that nothing reads again, such as tables. They follow the model's text.
    """

    def __init__(self, source: Source, retrofit: bool) -> None:
        self.model, self.retrofit = source.model, retrofit
        self.in_run_period = run_period_test(source)
        self.texts: list[str] = []
        self._initial: list[str] = []
        self._sensors: set[str] = set()
        self._variables: list[tuple[str, str]] = []
        self._spectra: dict[tuple[Emitter, float], int] = {}
        self._programs: dict[str, Program] = defaultdict(Program)
        self.model.add("ScheduleTypeLimits", ANY_NUMBER)
        with self._as_environments_start():
            pass  # This comes before all else.

    def read(self, key: str, *variables: str, requested: bool = False) -> None:
        """Let the plugin read variables. A sensor, or a report of them, would cost more time."""
        for variable in variables:
            if (variable, key) not in self._variables:
                self._variables.append((variable, key))
                if not requested:
                    request_variable(self.model, key, variable, "RunPeriod", self._never)

    @cached_property
    def _never(self) -> str:
        return self.schedule(f"{PREFIX}Never")

    def schedule(self, name: str) -> str:
        """Add a schedule for the plugin to set."""
        self.model.add("Schedule:Constant", name, ANY_NUMBER, 0)
        return name

    def sensor(self, name: str, key: str, variable: str = "Schedule Value") -> str:
        """Add an EMS sensor, and return its variable.

        As each environment starts, EnergyPlus sets what is sensed to 0, and not only the sensor.
        So never sense what it works out once, such as a surface's shading ratio.
        """
        if name not in self._sensors:
            self._sensors.add(name)
            self.model.add(f"{EMS}:Sensor", erl_name(name), key, variable)
        return erl_name(name)

    def site(self) -> tuple[str, str]:
        """The EMS variables of the air's temperature and the sky's. [°C]"""
        return (
            self.sensor("skysink_air", names.ENVIRONMENT, names.AIR_TEMPERATURE),
            self.sensor("skysink_sky", names.ENVIRONMENT, names.SKY_TEMPERATURE),
        )

    def actuator(
        self, name: str, key: str, kind: str = "Schedule:Constant", control: str = "Schedule Value"
    ) -> str:
        """Add an EMS actuator, and return its variable."""
        self.model.add(f"{EMS}:Actuator", erl_name(name), key, kind, control)
        return erl_name(name)

    def variable(self, name: str, initial: float | None = None) -> str:
        """Add an EMS variable, which takes any ``initial`` value as an environment starts."""
        self.model.add(f"{EMS}:GlobalVariable", erl_name(name))
        if initial is not None:
            self._initial.append(f"SET {erl_name(name)} = {initial:g}")
        return erl_name(name)

    def publish(
        self, name: str, variable: str, unit: str, kind: str = "Averaged", step: str = "Zone"
    ) -> None:
        """Make an hourly output variable of an EMS variable."""
        self.model.add(f"{EMS}:OutputVariable", name, variable, kind, f"{step}Timestep", "", unit)
        self.model.add("Output:Variable", "*", name, "Hourly")

    def run(self, calling_point: str, *lines: str) -> None:
        """Add lines of Erl."""
        self._programs[calling_point].add(*lines)

    def program(self, calling_point: str) -> Program:
        """The Erl that runs at a calling point."""
        return self._programs[calling_point]

    def table(self, title: str, axes: Mapping[str, ArrayLike], values: ArrayLike) -> str:
        """Add a linear table that holds its end values, and return its EMS variable."""
        name = f"{PREFIX}{title}"
        for axis, points in axes.items():
            fields = f"{name} {axis}", "Linear", "Constant", *[""] * 7
            self._add_numbers("Table:IndependentVariable", fields, points)
        listed = [name, *(f"{name} {axis}" for axis in axes)]
        self.texts.append(written("Table:IndependentVariableList", listed, ()))
        self._add_numbers("Table:Lookup", (name, name, *[""] * 8), values)
        return self._curve_variable(name)

    def quartic(self, title: str, coefficients: Iterable[float], low: float, high: float) -> str:
        """Add a polynomial, from its constant term up, and return its EMS variable."""
        name = f"{PREFIX}{title}"
        self._add_numbers("Curve:Quartic", [name], [*coefficients, low, high])
        return self._curve_variable(name)

    def spectrum(self, emitter: Emitter, absorptance: float | None = None) -> int:
        """The plugin's number for an emitter, against its usual grey stand-in or another."""
        key = emitter, absorptance or stand_in_absorptance(emitter)
        return self._spectra.setdefault(key, len(self._spectra))

    def finish(self) -> dict[str, Any]:
        """Add the Erl programs, and return the plugin's settings."""
        if self._initial:
            self.actuator(_STARTED, self.schedule(f"{PREFIX}Started"))
            with self._as_environments_start():
                self.run(STEP_START, f"SET {_STARTED} = 1", *self._initial)
        programs = {point: erl.lines for point, erl in self._programs.items() if erl.lines}
        for number, (point, lines) in enumerate(programs.items(), 1):
            name = f"skysink_program_{number}"
            self.model.add(f"{EMS}:ProgramCallingManager", f"{name}_manager", point, name)
            self.model.add(f"{EMS}:Program", name, *lines)
        return {
            "retrofit": self.retrofit,
            "variables": self._variables,
            "spectra": [emitter_tables(*key) for key in self._spectra],
            "grey_view": grey_view() if self._spectra else [],
        }

    def _as_environments_start(self) -> AbstractContextManager[None]:
        # Sizing has no NEW_ENVIRONMENT, and only an actuator may be read before it is set.
        return self.program(STEP_START).when(WARMING_UP, f"{_STARTED} < 1", shared=True)

    def _add_numbers(self, kind: str, fields: Iterable[str], values: ArrayLike) -> None:
        numbers = [f"{value:.8g}" for value in np.ravel(values).tolist()]
        starts = range(0, len(numbers), _NUMBERS_IN_LINE)
        rows = [", ".join(numbers[start : start + _NUMBERS_IN_LINE]) for start in starts]
        self.texts.append(written(kind, [", ".join(fields), *rows], ()))

    def _curve_variable(self, name: str) -> str:
        variable = f"{erl_name(name)}_curve"
        self.model.add(f"{EMS}:CurveOrTableIndexVariable", variable, name)
        return variable


def refuse_name_clashes(model: Model) -> None:
    """Refuse a model in which a schedule, a curve or anything of EMS is named as ours are."""
    for entry in model.entries:
        if entry.kind.startswith(_NAMED_LIKE_OURS):
            fields = model.fields(entry)
            for name in fields[1:] if entry.kind.endswith("GLOBALVARIABLE") else fields[1:2]:
                if name.casefold().startswith(("skysink ", "skysink_")):
                    raise bad_input(
                        model.place,
                        f"skysink needs the name '{name}', or others that start so. Rename this "
                        "object or, if it was pasted from skysink, take out all that was.",
                        entry.line,
                    )


def remove_own_sky(model: Model) -> None:
    """Remove sky objects that would override the weather file's infrared in a run period."""
    for sky in _own_skies(model):
        model.remove(sky)


def note_own_sky(model: Model) -> None:
    """Say what `remove_own_sky` will remove."""
    for sky in _own_skies(model):
        note(
            f"{model.place}: skysink's sky takes the place of the model's "
            f"WeatherProperty:SkyTemperature ({sky.Calculation_Type or 'ClarkAllen'})."
        )


def _own_skies(model: Model) -> list[IdfObject]:
    periods = {period.Name.casefold() for period in model.objects("RunPeriod")}
    skies = model.objects("WeatherProperty:SkyTemperature")
    return [sky for sky in skies if not sky.Name or sky.Name.casefold() in periods]


def instances(has_coolers: bool, arrays: int) -> list[str]:
    """The objects by which a stock EnergyPlus loads the plugin from the model's folder."""
    classes = ["Skysink", "SkysinkCoolers"] if has_coolers else ["Skysink"]
    return [
        written("PythonPlugin:Instance", [name, "Yes", f"{PACKAGE}.stock", name], ())
        for name in (*classes, *map(names.array_name, range(1, arrays + 1)))
    ]


def request_variable(model: Model, key: str, variable: str, *timing: str) -> None:
    """Add an output variable, with its frequency and any schedule."""
    # EnergyPlus takes a key with any of these signs for a regular expression.
    literal = re.sub(r"[][*+?()|.\\{}^$]", r"\\\g<0>", key)
    model.add("Output:Variable", literal, variable, *timing)


def erl_name(name: str) -> str:
    """A name as EMS will take it."""
    return name.lower().replace(" ", "_")


def output_name(what: str, owner: str) -> str:
    """The output variable of one radiator or array."""
    # EnergyPlus would take what stands in square brackets for the unit.
    return f"{PREFIX}{what} {owner.replace('[', '(').replace(']', ')')}"
