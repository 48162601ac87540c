"""The plugin's tables, made from `skysink.physics` so that a step costs microseconds."""

import math
from functools import cache, lru_cache
from typing import Any

import numpy as np

from skysink.physics import radiator
from skysink.physics.constants import ZERO_CELSIUS
from skysink.physics.planck import black_flux
from skysink.physics.radiator import Emitter
from skysink.physics.spectrum import REFERENCE_TEMPERATURE, Array, Spectrum, tabulate
from skysink_energyplus.runtime import tables

_ABSORPTANCE_RANGE = (1e-4, 0.99999)  # EnergyPlus takes neither 0 nor 1


def stand_in_absorptance(emitter: Emitter) -> float:
    """Thermal absorptance of the grey surface whose emission rises as fast as the emitter's.

    EnergyPlus solves the grey part implicitly, and the plugin adds the rest from the last
    step's temperature. With equal slopes that rest hardly depends on temperature, so it
    neither lags nor oscillates, however light the roof or long the step.
    """
    _, slope = radiator.emission_and_slope(emitter, REFERENCE_TEMPERATURE)
    black_slope = 4.0 * black_flux(REFERENCE_TEMPERATURE) / REFERENCE_TEMPERATURE
    return round(float(np.clip(slope / black_slope, *_ABSORPTANCE_RANGE)), 5)


@cache
def grey_view() -> Any:
    """The view of a flat spectrum, as `emitter_tables` gives an emitter's."""
    return _listed(_view(tabulate(Spectrum(np.array([10.0]), np.ones((1, 1))))))


@lru_cache(maxsize=16)
def emitter_tables(emitter: Emitter, absorptance: float) -> dict[str, Any]:
    """The terms of the source against a grey stand-in, as `runtime.spectra` names them."""
    face = np.array(tables.FACE.points())
    emissivity, air = sky_grid()
    sky = radiator.sky_state(emissivity, emissivity, air, np)
    loss = radiator.emission(emitter, air, np) * sum(radiator.lobe_deficits(emitter, sky, np))
    return {
        "absorptance": absorptance,
        "residual": _listed(absorptance * black_flux(face) - radiator.emission(emitter, face, np)),
        "window": _listed(loss / ((1.0 - emissivity) * black_flux(air))),
        "view": _listed(_view(emitter)),
    }


def sky_grid() -> tuple[Array, Array]:
    """The emissivities and air temperatures [K] of a table of the sky."""
    emissivity, air = np.meshgrid(tables.EMISSIVITY.points(), tables.AIR.points(), indexing="ij")
    # Just off the points, since the window's share of no deficit at all is 0 / 0.
    return emissivity + 1e-7, air


def sky_axes() -> dict[str, Array]:
    """The axes of `sky_grid` as a table of EnergyPlus's has them, with the air in °C."""
    emissivity, air = sky_grid()
    return {"Emissivity": emissivity[:, 0].round(5), "Air": air[0] - ZERO_CELSIUS}


def _view(emitter: Emitter) -> Array:
    """Loss to a clear sky at each tilt, over what an isotropic sky would take from a flat roof."""
    clear = np.array(tables.CLEAR_EMISSIVITY.points()) - 1e-7
    sky = radiator.sky_state(clear, clear, REFERENCE_TEMPERATURE, np)
    tilt = np.array([[2.0 * math.degrees(math.acos(split))] for split in tables.SPLIT.points()])
    loss = radiator.cooling_at_air_temperature(emitter, radiator.orient(emitter, tilt), sky, np)
    isotropic = sum(radiator.lobe_deficits(emitter, sky, np))
    view: Array = loss / (radiator.emission(emitter, REFERENCE_TEMPERATURE) * isotropic)
    return view


def _listed(values: Array) -> Any:
    return values.round(5).tolist()
