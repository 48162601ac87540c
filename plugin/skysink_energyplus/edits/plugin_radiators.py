"""Join each radiator to the plugin, which works out its source at every step."""

from typing import Any

from skysink.coolers.design import Design
from skysink.surfaces.surface import transition_of
from skysink_energyplus.edits.conduction import step_response
from skysink_energyplus.edits.exchange import Exchange
from skysink_energyplus.edits.radiators import CoatedFace, coat_suffices
from skysink_energyplus.edits.sky_share import Measured, measure_sky_shares
from skysink_energyplus.edits.wiring import APPLYING, PREFIX, Wiring
from skysink_energyplus.model.faces import MATERIALS, absorptance_of, is_sunlit, material
from skysink_energyplus.model.idf import IdfObject
from skysink_energyplus.model.obstacles import kept_emissivity, own_surroundings
from skysink_energyplus.runtime import names


def connect_radiators(
    wiring: Wiring, radiators: list[CoatedFace], coated: dict[str, IdfObject]
) -> list[dict[str, Any]]:
    """Add what the plugin needs, given the coated constructions. Return its settings."""
    settings, passed_through = [], []
    for number, radiator in enumerate(radiators, 1):
        exchange = Exchange(wiring, radiator.face, number)
        if coat_suffices(wiring.model, radiator.face, radiator.surface):
            exchange.publish()
            continue
        settings.append(_connect(wiring, radiator, exchange, coated.get(radiator.face.name)))
        if radiator.enclosed and wiring.retrofit:
            passed_through.append(Measured(exchange, True, None))
    measure_sky_shares(wiring, passed_through)
    return settings


def _connect(
    wiring: Wiring, radiator: CoatedFace, exchange: Exchange, coated: IdfObject | None
) -> dict[str, Any]:
    model, face, surface = wiring.model, radiator.face, radiator.surface
    wiring.read(face.name, names.FACE_TEMPERATURE, requested=True)
    wiring.read(face.name, *names.COEFFICIENTS)
    kept = kept_emissivity(model, face)
    settings: dict[str, Any] = {
        "name": face.name,
        "spectra": [wiring.spectrum(emitter, kept) for emitter in Design(surface).emitters],
        "enclosed": radiator.enclosed,
        "own_surroundings": bool(own_surroundings(model, face)),
    }
    if surface.switch:
        settings["switch"] = _connect_switch(wiring, radiator, coated)
    if radiator.enclosed:
        settings |= _connect_enclosure(wiring, exchange)
        exchange.publish()
    else:
        schedule = settings["schedule"] = wiring.schedule(f"{PREFIX}Source {exchange.number}")
        source = wiring.sensor(schedule, schedule)
        exchange.add_source(schedule, source)
        exchange.publish(source)
    return settings


def _connect_enclosure(wiring: Wiring, exchange: Exchange) -> dict[str, str]:
    """Return the schedules by which the plugin sets the temperature of a face's surroundings."""
    wiring.read(exchange.face.name, names.FACE_AIR_TEMPERATURE)
    schedules = {"schedule": wiring.schedule(f"{PREFIX}Surroundings {exchange.number}")}
    if not exchange.bare and not wiring.retrofit:
        exchange.enclose(schedules["schedule"])
        return schedules
    program = wiring.program(APPLYING)
    temperature = program.symbol(wiring.sensor(schedules["schedule"], schedules["schedule"]))
    if exchange.bare:
        covered = schedules["covered"] = wiring.schedule(f"{PREFIX}Covered {exchange.number}")
        bare = program.symbol(exchange.bare)
        under_cover = program.symbol(wiring.sensor(covered, covered))
        temperature = bare * temperature + (1.0 - bare) * under_cover
    applied, actuator = exchange.applied()
    program.assign(actuator, temperature)
    if wiring.retrofit:
        # An enclosure cannot be taken away for sizing, so it gives just what it hides.
        with program.when(f"{wiring.in_run_period} == 0"):
            program.assign(actuator, exchange.surroundings())
    exchange.enclose(applied)
    return schedules


def _connect_switch(
    wiring: Wiring, radiator: CoatedFace, construction: IdfObject
) -> dict[str, Any]:
    model, face, surface = wiring.model, radiator.face, radiator.surface
    wiring.read(names.ENVIRONMENT, names.WIND_SPEED, *names.SUNSHINE, *names.SUN_POSITION)
    wiring.read(face.name, names.CONVECTION)
    if sunlit := is_sunlit(model, face):
        wiring.read(face.name, *names.INCIDENT, *names.BEAM_GEOMETRY)
    layer = material(model, construction.Outside_Layer, MATERIALS)
    assert layer is not None
    assert surface.switch is not None
    try:
        modes = step_response(model, construction)
    except (ValueError, ZeroDivisionError):
        cause = f"a material of '{face.construction}' lacks a number, or has one out of range."
        raise model.fault(face.object, cause) from None
    cold = absorptance_of(layer, "Solar")
    if surface.solar_absorptance is not None:
        cold = round(surface.solar_absorptance, 4)
    hot = surface.switch.hot.solar_absorptance
    return {
        "layer": layer.Name,
        "sunlit": sunlit,
        "solar": [cold, cold if hot is None else round(hot, 4)],
        "transition": transition_of(surface),
        "modes": modes,
    }
