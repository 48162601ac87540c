"""What a spectrum changes in the longwave exchange of a grey surface of absorptance α::

    source = R(T_face) − R(T_air) − unshaded × deficit × (window × view − α × grey view)

R is the grey surface's emission less the real one's, and the deficit is σ(T_air⁴ − T_sky⁴).
So sky, air and ground each count once, and a flat spectrum adds nothing. The functions here also
run on symbols, which writes them as Erl for a folder with no plugin.
"""

from __future__ import annotations

from math import floor
from typing import Any

from skysink.physics.constants import STEFAN_BOLTZMANN, ZERO_CELSIUS
from skysink.physics.maths import SCALAR, Maths, Number
from skysink.physics.planck import black_flux

from .outdoors import Outdoors
from .tables import BINS_PER_KELVIN, CLEAR_EMISSIVITY, FACE, HOTTEST, SPLIT, Table, plane

_DEPTHS = [CLEAR_EMISSIVITY.locate(point) for point in CLEAR_EMISSIVITY.points()]
_LEAST_IRRADIANCE = 1.0  # W/m²


def sky_loss(deficit: Number, window: Number, view: Number, grey_view: Number) -> Number:
    """What the sky takes from a face [W/m²] beyond what it takes from the grey one."""
    return deficit * (window * view - grey_view)


def grey_irradiance(air: Number, sky: Number, sky_share: Number) -> Number:
    """What falls on a face [W/m²], from the black fluxes of the air around it and of the sky."""
    return air + sky_share * (sky - air)


def enclosure_temperature(irradiance: Number, xp: Maths = SCALAR) -> Number:
    """The temperature [°C] of the black enclosure that gives an irradiance [W/m²]."""
    return (xp.maximum(irradiance, _LEAST_IRRADIANCE) / STEFAN_BOLTZMANN) ** 0.25 - ZERO_CELSIUS


class SpectrumTables:
    """A spectrum's tables, and the terms of this step that all its surfaces share."""

    def __init__(self, settings: Any, grey_view: Table) -> None:
        self.absorptance: float = settings["absorptance"]
        self.residual: list[float] = settings["residual"]
        self._window, self._views = settings["window"], (settings["view"], grey_view)
        self.around = self.window = 0.0

    def step(self, outdoors: Outdoors) -> None:
        """Work out the terms that depend on the weather alone."""
        self.around = self.residual[floor(outdoors.air * BINS_PER_KELVIN)]
        self.window = plane(self._window, outdoors.row, outdoors.column)

    def residual_at(self, face: float) -> float:
        """R [W/m²] at a temperature [K]."""
        return self.residual[floor(face * BINS_PER_KELVIN) if 0.0 < face < HOTTEST else -1]

    def views(self, split: float, unshaded: float) -> list[list[float]]:
        """At each depth of the sky, a surface's spectral view, and α times its grey one."""
        tilt, scales = SPLIT.locate(split), (unshaded, unshaded * self.absorptance)
        return [
            [scale * plane(view, tilt, depth) for scale, view in zip(scales, self._views)]
            for depth in _DEPTHS
        ]

    def emission(self, temperature: float) -> tuple[float, float]:
        """What the surface emits [W/m²] at a temperature [K], and its slope."""
        index, share = FACE.locate(temperature)
        below = self.residual[index]
        rise, grey = self.residual[index + 1] - below, self.absorptance * black_flux(temperature)
        return grey - below - share * rise, 4.0 * grey / temperature - rise * BINS_PER_KELVIN


class Coating:
    """A spectrum on one face of a building."""

    def __init__(self, spectrum: SpectrumTables) -> None:
        self.spectrum, self.absorptance = spectrum, spectrum.absorptance
        self._views: list[list[float]] = []

    def aim(self, split: float, unshaded: float) -> None:
        """Set the face's tilt, by its `SPLIT`, and the share of its sky that nothing hides."""
        self._views = self.spectrum.views(split, unshaded)

    def source(self, face: float, outdoors: Outdoors) -> float:
        """Heat [W/m²] to add to the grey stand-in in this step, from its last temperature [K]."""
        return self.spectrum.residual_at(face) - self.weather_term(outdoors)

    def weather_term(self, outdoors: Outdoors) -> float:
        """All of the source but R(T_face), negated. [W/m²]"""
        spectrum, (view, grey_view) = self.spectrum, self._views[outdoors.depth]
        loss: float = sky_loss(outdoors.deficit, spectrum.window, view, grey_view)
        return spectrum.around + loss


def exchange_coefficient(face: Number, other: Number) -> Number:
    """σ(T⁴ − X⁴) / (T − X) [W/(m² K)], which EnergyPlus takes at the face's last temperature."""
    return STEFAN_BOLTZMANN * (face * face + other * other) * (face + other)
