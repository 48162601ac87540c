"""The plate of an array of panels, and what it loses to the weather."""

from __future__ import annotations

from math import cos, radians, sin
from typing import Any

from skysink.physics.cover import Covered, Paths
from skysink.physics.maths import Loss
from skysink.physics.switching import Transition, switching_loss

from .link import Link
from .names import SUN_POSITION, SUNSHINE, WIND_SPEED
from .outdoors import Outdoors
from .spectra import SpectrumTables, sky_loss
from .tables import MID_HOUR, WIND, line


class PanelPlate:
    """The array's net loss to the weather, for each m²."""

    def __init__(
        self, link: Link, settings: Any, spectra: list[SpectrumTables], outdoors: Outdoors
    ):
        self._settings, self._outdoors = settings, outdoors
        self._wind = link.variable(WIND_SPEED)
        self._sun = [link.variable(name) for name in (*SUNSHINE, *SUN_POSITION)]
        split = cos(radians(settings["tilt"]) / 2.0)
        self._states = [
            [(spectra[index], spectra[index].views(split, 1.0), solar) for index, solar in faces]
            for faces in settings["states"]
        ]
        self.transition = Transition(*settings["transition"]) if len(self._states) > 1 else None

    def loss(self) -> Loss:
        """The loss under this step's weather."""
        settings, sunshine = self._settings, self._sunshine()
        convection, back = line(settings["convection"], WIND.locate(self._wind())), settings["back"]
        if settings["gap"] is not None:
            # Only the gap's difference between two temperatures counts, so its sky cancels.
            states = [
                Paths(
                    self._face_loss(direct, sunshine, back),
                    self._face_loss(gap, 0.0, settings["gap"]),
                    self._face_loss(film, sunshine, convection),
                )
                for direct, gap, film in self._states
            ]
            return Covered(states, self.transition, self._outdoors.air).loss
        cold = self._face_loss(self._states[0][0], sunshine, convection + back)
        if self.transition is None:
            return cold
        hot = self._face_loss(self._states[1][0], sunshine, convection + back)
        return switching_loss(cold, hot, self.transition)

    def _face_loss(self, face: Any, sunshine: float, conductance: float) -> Loss:
        spectrum, views, solar = face
        outdoors, emission = self._outdoors, spectrum.emission
        air = outdoors.air
        to_sky = sky_loss(outdoors.deficit, spectrum.window, views[outdoors.depth][0], 0.0)
        absorbed = solar * sunshine + emission(air)[0] - to_sky

        def loss(temperature: float) -> tuple[float, float]:
            emitted, slope = emission(temperature)
            return emitted - absorbed + conductance * (temperature - air), slope + conductance

        return loss

    def _sunshine(self) -> float:
        """The library's for a day of the weather. A design day's sky is taken to be even."""
        outdoors, settings = self._outdoors, self._settings
        if hours := settings["sunshine"].get(outdoors.day):
            time = outdoors.get_hour() + (outdoors.get_step() - 0.5) / outdoors.steps_per_hour
            return line(hours, MID_HOUR.locate(time))
        direct, diffuse, altitude, bearing = (read() for read in self._sun)
        tilt, height = radians(settings["tilt"]), radians(altitude)
        facing = cos(height) * cos(radians(bearing - settings["azimuth"]))
        beam = direct * max(sin(height) * cos(tilt) + facing * sin(tilt), 0.0)
        ground = settings["albedo"] * (direct * sin(height) + diffuse)
        return float(beam + diffuse + (ground - diffuse) * (1.0 - cos(tilt)) / 2.0)
