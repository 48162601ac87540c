"""Have Erl read each face's view of the sky, with its shading, from EnergyPlus's coefficient."""

from typing import NamedTuple

from skysink.physics.constants import STEFAN_BOLTZMANN, ZERO_CELSIUS
from skysink_energyplus.edits.erl import STARTS_DAY, WARMING_UP, Operand
from skysink_energyplus.edits.exchange import ENCLOSURE_VIEW, Exchange
from skysink_energyplus.edits.wiring import STEP_START, ZONE_REPORTING, Wiring
from skysink_energyplus.model.obstacles import own_thermal_absorptance
from skysink_energyplus.runtime import names
from skysink_energyplus.runtime.spectra import exchange_coefficient

_ENGINE_STEFAN_BOLTZMANN = 5.6697e-8  # W/(m² K⁴), as EnergyPlus has it
# On an environment's first step, the face's temperature is not yet the one that EnergyPlus uses.
_SETTLED = f"({STARTS_DAY} == 0)"
# Early in a day, and in its last hour, of which EnergyPlus takes a trial step before all else.
_SAMPLED = "((Hour + TimeStepNum == 2) || (Hour == 23))"


class Measured(NamedTuple):
    """A face whose view is wanted.

    Attributes
    ----------
    absorptance : The thermal absorptance of its coat, or None if only sizing runs matter.
    """

    exchange: Exchange
    enclosed: bool
    absorptance: float | None


def measure_sky_shares(wiring: Wiring, faces: list[Measured]) -> None:
    """Set each `Exchange.sky_share`. It never changes, so a few steps of warm-up are enough."""
    before, after = wiring.program(STEP_START), wiring.program(ZONE_REPORTING)
    if always_bare := [face for face in faces if not face.exchange.bare]:
        sampled = WARMING_UP, _SAMPLED
        with before.when(*sampled, shared=True), after.when(*sampled):
            for face in always_bare:
                _measure(wiring, face)
    for face in faces:
        if bare := face.exchange.bare:
            with after.when(bare, _SETTLED):
                _measure(wiring, face)


def _measure(wiring: Wiring, face: Measured) -> None:
    """The coefficient is absorptance × share × the `exchange_coefficient` at the step's start."""
    exchange, before = face.exchange, wiring.program(STEP_START)
    number, name = exchange.number, exchange.face.name
    surface = before.keep(exchange.temperature(before) + ZERO_CELSIUS)
    sky = before.keep(before.symbol(wiring.site()[1]) + ZERO_CELSIUS)
    absorptance: Operand = own_thermal_absorptance(wiring.model, exchange.face)
    if face.absorptance is not None and wiring.retrofit and face.enclosed:
        absorptance += before.symbol(wiring.in_run_period) * (face.absorptance - absorptance)
    elif face.absorptance is not None:
        absorptance = face.absorptance
    scale = _ENGINE_STEFAN_BOLTZMANN / STEFAN_BOLTZMANN * (1.0 - ENCLOSURE_VIEW * face.enclosed)
    whole = exchange_coefficient(surface, sky) * (absorptance * scale)
    open_sky = before.assign(wiring.variable(f"skysink_whole_{number}"), whole).text
    to_sky = wiring.sensor(f"skysink_to_sky_{number}", name, names.COEFFICIENTS[0])
    share = wiring.variable(exchange.sky_share, exchange.split**3)
    wiring.run(ZONE_REPORTING, f"SET {share} = {to_sky} / {open_sky}")
