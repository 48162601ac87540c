"""Work out each fixed radiator's source in Erl, for a model that is to have no plugin.

The tables are the plugin's, and its formulas in `runtime.spectra` write the lines.
"""

from collections import defaultdict
from functools import cached_property

import numpy as np

from skysink.physics.constants import ZERO_CELSIUS
from skysink.physics.radiator import Emitter
from skysink.physics.sky import clear_emissivity
from skysink_energyplus.edits import tabulation
from skysink_energyplus.edits.erl import ERL, STARTS_HOUR, Operand, Symbol
from skysink_energyplus.edits.exchange import Exchange
from skysink_energyplus.edits.radiators import CoatedFace, coat_suffices
from skysink_energyplus.edits.sky_outputs import ErlSky
from skysink_energyplus.edits.sky_share import Measured, measure_sky_shares
from skysink_energyplus.edits.wiring import APPLYING, PREFIX, STEP_START, Wiring
from skysink_energyplus.runtime import tables
from skysink_energyplus.runtime.spectra import SpectrumTables, sky_loss

# A quartic, which EnergyPlus evaluates much faster than a table, stands for R. Fitted over this
# range, it is within 0.05 W/m² from 240 to 350 K for every band that we tried.
_FITTED = (220.0, 380.0)  # K
_QUARTIC_RANGE = (-100.0, 200.0)  # °C, beyond which it holds its value
_SAME_VIEW = 1e-4
_FACING_DOWN = 0.05  # a split at which a face sees a ten-thousandth of the sky


def needs_plugin(radiator: CoatedFace) -> str | None:
    """Say why Erl alone cannot work out a radiator's source, if it cannot."""
    if radiator.surface.switch:
        return f"its coating '{radiator.surface.name}' switches"
    return "it is glazed" if radiator.face.is_glazed else None


def add_erl_radiators(wiring: Wiring, radiators: list[CoatedFace], sky: ErlSky) -> None:
    """Add the source and the outputs of radiators that have their coats."""
    selective: dict[Emitter, list[Measured]] = defaultdict(list)
    for number, radiator in enumerate(radiators, 1):
        exchange, emitter = Exchange(wiring, radiator.face, number), radiator.surface.emitter
        if coat_suffices(wiring.model, radiator.face, radiator.surface):
            exchange.publish()
        else:
            absorptance = tabulation.stand_in_absorptance(emitter)
            selective[emitter].append(Measured(exchange, radiator.enclosed, absorptance))
    if not selective:
        return
    measure_sky_shares(wiring, [face for faces in selective.values() for face in faces])
    program = wiring.program(STEP_START)
    with program.when(*[wiring.in_run_period] * wiring.retrofit):
        outdoors = _Outdoors(wiring, sky)
        for number, (emitter, faces) in enumerate(selective.items(), 1):
            spectrum = _ErlSpectrum(wiring, outdoors, emitter, number)
            for exchange, enclosed, _ in faces:
                schedule = wiring.schedule(f"{PREFIX}Source {exchange.number}")
                source = wiring.actuator(schedule, schedule)
                program.assign(source, spectrum.source(exchange))
                if enclosed:
                    _enclose(wiring, exchange, source, spectrum.absorptance)
                else:
                    exchange.add_source(schedule, source)
                    exchange.publish(source)


class _Outdoors:
    """The terms of a step that all spectra share, as in `runtime.outdoors`."""

    def __init__(self, wiring: Wiring, sky: ErlSky) -> None:
        self._program = wiring.program(STEP_START)
        self.air, self.emissivity = sky.air, sky.emissivity
        self.deficit = self._program.assign("skysink_deficit", sky.black - sky.longwave)

    @cached_property
    def clear(self) -> Symbol:
        """The emissivity of this hour's clear sky. Ask for it in a block of `STARTS_HOUR`."""
        program = self._program
        air, hour = program.keep(self.air + ZERO_CELSIUS), program.symbol("Hour")
        dew = program.keep(program.call("TodayOutDewPointTemp", hour, 1.0) + ZERO_CELSIUS)
        pressure = program.call("TodayOutBaroPress", hour, 1.0)
        clear = clear_emissivity(air, dew, hour + 1.0, pressure, ERL)
        return program.assign("skysink_clear", ERL.minimum(clear, self.emissivity))


class _ErlSpectrum:
    """A spectrum's curves, and the terms of a step that its faces share."""

    def __init__(self, wiring: Wiring, outdoors: _Outdoors, emitter: Emitter, number: int) -> None:
        self._wiring, self._outdoors, self._number = wiring, outdoors, number
        self._program = program = wiring.program(STEP_START)
        self.absorptance = tabulation.stand_in_absorptance(emitter)
        settings = tabulation.emitter_tables(emitter, self.absorptance)
        self._tables = SpectrumTables(settings, tabulation.grey_view())
        quartic = wiring.quartic(f"Residual {number}", _fit(settings["residual"]), *_QUARTIC_RANGE)
        self._residual = program.symbol(quartic)
        table = wiring.table(f"Window {number}", tabulation.sky_axes(), settings["window"])
        air, emissivity = outdoors.air, outdoors.emissivity
        window = program.call("CurveValue", program.symbol(table), emissivity, air)
        self._window = program.keep(window)
        self._around = program.keep(program.call("CurveValue", self._residual, air))
        self._losses: dict[float, Symbol] = {}

    def source(self, exchange: Exchange) -> Symbol:
        """Heat [W/m²] to add to a face's grey stand-in, from its last temperature."""
        program, loss = self._program, self._loss(round(exchange.split, 3))
        own = program.call("CurveValue", self._residual, exchange.temperature(program))
        # Both views are in proportion to the share of the sky that nothing hides.
        return own - (self._around + loss * program.symbol(exchange.sky_share))

    def _loss(self, split: float) -> Symbol:
        """The sky's part of the weather's term at one tilt, for each unit of the sky's share."""
        if split not in self._losses:
            unshaded = split**-3 if split > _FACING_DOWN else 0.0
            views = np.transpose(self._tables.views(split, unshaded))
            label = f"View {self._number} {len(self._losses) + 1}"
            seen = self._view(label, views[0]), self._view(f"Grey {label}", views[1])
            loss = sky_loss(self._outdoors.deficit, self._window, *seen)
            self._losses[split] = self._program.keep(loss)
        return self._losses[split]

    def _view(self, label: str, by_depth: np.ndarray) -> Operand:
        if np.ptp(by_depth) < _SAME_VIEW:
            return round(float(by_depth.mean()), 5)
        program, axes = self._program, {"Clear Sky": tables.CLEAR_EMISSIVITY.points()}
        table = program.symbol(self._wiring.table(label, axes, by_depth.round(5)))
        with program.when(STARTS_HOUR, shared=True):
            return program.keep(program.call("CurveValue", table, self._outdoors.clear))


def _enclose(wiring: Wiring, exchange: Exchange, source: str, absorptance: float) -> None:
    """Bring a source in by the surroundings of a face that ignores a source term."""
    program = wiring.program(APPLYING)
    added = program.symbol(source) / absorptance
    if exchange.bare:
        added = added * program.symbol(exchange.bare)
    schedule, actuator = exchange.applied()
    program.assign(actuator, exchange.surroundings(added))
    exchange.enclose(schedule)
    exchange.publish()


def _fit(residual: list[float]) -> list[float]:
    """The coefficients of R against the temperature in °C, from the constant up."""
    kelvin = np.array(tables.FACE.points())
    inside = (kelvin > _FITTED[0]) & (kelvin < _FITTED[1])
    celsius, values = kelvin[inside] - ZERO_CELSIUS, np.array(residual)[inside]
    return [float(term) for term in np.polyfit(celsius, values, 4)[::-1]]
