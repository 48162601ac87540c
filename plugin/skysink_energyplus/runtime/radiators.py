"""A surface of the building with a spectrum, and the two ways to get its source into EnergyPlus."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable

from skysink.physics.constants import ZERO_CELSIUS
from skysink.physics.planck import black_flux

from .link import Link, Stop
from .names import COEFFICIENTS, FACE_AIR_TEMPERATURE, FACE_TEMPERATURE
from .outdoors import Outdoors
from .spectra import (
    Coating,
    SpectrumTables,
    enclosure_temperature,
    exchange_coefficient,
    grey_irradiance,
)
from .switcher import Switcher

_SAME_VIEW = 0.002


class SourceRadiator:
    """A face that takes its source as a ``SurfaceProperty:HeatBalanceSourceTerm``."""

    def __init__(self, link: Link, settings: Any, spectra: list[SpectrumTables]) -> None:
        self._name = settings["name"]
        self.face = link.variable(FACE_TEMPERATURE, self._name)
        self.put = link.schedule(settings["schedule"])
        self._coefficients = [link.variable(variable, self._name) for variable in COEFFICIENTS]
        self._has_own_surroundings = settings["own_surroundings"]
        cold, *hot = (Coating(spectra[index]) for index in settings["spectra"])
        self.coating: Coating | Switcher = (
            Switcher(link, self._name, settings["switch"], cold, *hot) if hot else cold
        )
        # Flat and unshaded, until the first hour of warm-up shows otherwise.
        self.sky_share, self.seen = 1.0, (1.0, 1.0)
        self.coating.aim(*self.seen)

    def step(self, outdoors: Outdoors) -> None:
        """Set this step's source."""
        self.put(self.coating.source(self.face() + ZERO_CELSIUS, outdoors))

    def measure_view(self, air: float, sky: float) -> None:
        """Recover tilt and shading from the radiation coefficients of the last step.

        Each is α × a view factor × the `exchange_coefficient` with the sky or the air.
        """
        face = self.face() + ZERO_CELSIUS
        # A window reports its coefficient with the air as negative.
        to_sky, to_air, to_ground = (abs(read()) for read in self._coefficients)
        if to_sky + to_air + to_ground <= 0.0:
            raise Stop(
                f"EnergyPlus gives '{self._name}' no longwave exchange, so it cannot be a "
                "radiator. Use an outside convection algorithm other than SimpleCombined."
            )
        with_air = exchange_coefficient(face, air)
        to_sky *= with_air / exchange_coefficient(face, sky)
        above = to_sky + to_air
        whole = above + to_ground
        if self._has_own_surroundings:
            # They take a share of the view, at temperatures that are not the air's.
            whole = self.coating.absorptance * with_air
        self.sky_share = to_sky / whole
        split = to_sky / above if to_sky > 0.0 else 0.0
        seen = split, (self.sky_share / split**3 if split else 0.0)
        if abs(seen[0] - self.seen[0]) + abs(seen[1] - self.seen[1]) > _SAME_VIEW:
            self.seen = seen
            self.coating.aim(*seen)


class EnclosedRadiator(SourceRadiator):
    """A window or a finite-difference surface, for which EnergyPlus ignores a source term.

    It sees one black surrounding surface, whose temperature gives the grey stand-in all that it
    had from sky, air and ground, and the source besides.
    """

    def __init__(self, link: Link, settings: Any, spectra: list[SpectrumTables]) -> None:
        super().__init__(link, settings, spectra)
        self._local_air = link.variable(FACE_AIR_TEMPERATURE, settings["name"])
        self._put_covered = link.schedule(settings["covered"]) if "covered" in settings else None
        self._last_air = 0.0

    def step(self, outdoors: Outdoors) -> None:
        """Set this step's surroundings, and those of any insulation that may close over it."""
        face = self.face() + ZERO_CELSIUS
        # The air is colder up a tall building, by as much as it was in the last step.
        offset = self._local_air() + ZERO_CELSIUS - self._last_air
        air = black_flux(outdoors.air + (offset if self._last_air else 0.0))
        self._last_air = outdoors.air
        grey = grey_irradiance(air, outdoors.black - outdoors.deficit, self.sky_share)
        source = self.coating.source(face, outdoors)
        self.put(enclosure_temperature(grey + source / self.coating.absorptance))
        if self._put_covered is not None:
            self._put_covered(enclosure_temperature(grey))


def steps_of(radiators: list[SourceRadiator]) -> list[Callable[[Outdoors], None]]:
    """The work of a step, in which faces of one spectrum and one view share the weather's term."""
    steps: list[Callable[[Outdoors], None]] = []
    alike: dict[tuple[object, ...], list[SourceRadiator]] = {}
    for radiator in radiators:
        if isinstance(radiator, EnclosedRadiator) or isinstance(radiator.coating, Switcher):
            steps.append(radiator.step)
            continue
        key = radiator.coating.spectrum, *(round(share, 4) for share in radiator.seen)
        if key not in alike:
            steps.append(partial(_step_alike, radiator.coating, alike.setdefault(key, [])))
        alike[key].append(radiator)
    return steps


def _step_alike(coating: Coating, radiators: list[SourceRadiator], outdoors: Outdoors) -> None:
    weather, residual_at = coating.weather_term(outdoors), coating.spectrum.residual_at
    for radiator in radiators:
        radiator.put(residual_at(radiator.face() + ZERO_CELSIUS) - weather)
