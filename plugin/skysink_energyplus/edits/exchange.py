"""The two ways into a face's outside heat balance: a source term, and its surroundings."""

import re
from math import cos, radians

from skysink.physics.constants import ZERO_CELSIUS
from skysink.physics.planck import black_flux
from skysink_energyplus.edits.erl import ERL, Program, Symbol
from skysink_energyplus.edits.wiring import (
    APPLYING,
    EMS,
    PREFIX,
    ZONE_REPORTING,
    Wiring,
    output_name,
    request_variable,
)
from skysink_energyplus.model.faces import Face, base_surface, local_environment
from skysink_energyplus.model.idf import IdfObject, Model, same
from skysink_energyplus.runtime import names
from skysink_energyplus.runtime.spectra import enclosure_temperature, grey_irradiance

_LONGWAVE = "Surface Outside Face Net Thermal Radiation Heat Gain Rate per Area"
_WET_BULB = "Site Outdoor Air Wetbulb Temperature"
_SOURCE_TERM = "SurfaceProperty:HeatBalanceSourceTerm"
# The rest is left to sky and ground, whose coefficients then still tell the tilt and shading.
ENCLOSURE_VIEW = 0.9999
_LAST_AIR = "skysink_last_air"


class Exchange:
    """What is added to a model for one radiator, whether the plugin or Erl works out its source.

    Erl joins the parts at `APPLYING`: after the plugin, and after any of the model's own programs
    that move insulation.

    Attributes
    ----------
    sky_share : The EMS variable of the sky's share of its view, after `measure_sky_shares`.
    bare : The EMS variable that is 0 while insulation covers the face, if it has any.
    """

    def __init__(self, wiring: Wiring, face: Face, number: int) -> None:
        self._wiring, self.face, self.number = wiring, face, number
        self.sky_share = f"skysink_sky_share_{number}"
        self.bare: str | None = None
        kind = "SurfaceControl:MovableInsulation"
        for cover in wiring.model.where(kind, "Surface_Name", face.name):
            if same(cover.Insulation_Type, "Outside") and not self.bare:
                shut = _schedule_sensor(wiring, f"skysink_shut_{number}", cover.Schedule_Name)
                self.bare = wiring.variable(f"skysink_bare_{number}")
                wiring.run(APPLYING, f"SET {self.bare} = {shut} <= 0")

    @property
    def split(self) -> float:
        """The share of the face's view of the sky that EnergyPlus gives to the sky, not the air."""
        return cos(radians(self.face.tilt) / 2.0)

    def temperature(self, program: Program) -> Symbol:
        """That of the face [°C]. Until the heat balance, it is the last step's."""
        name = f"skysink_face_{self.number}"
        return program.symbol(self._wiring.sensor(name, self.face.name, names.FACE_TEMPERATURE))

    def applied(self) -> tuple[str, str]:
        """Add a schedule for Erl to set. Return it, and its actuator."""
        schedule = self._wiring.schedule(f"{PREFIX}Applied {self.number}")
        return schedule, self._wiring.actuator(schedule, schedule)

    def add_source(self, schedule: str, source: str) -> None:
        """Apply a schedule, whose EMS variable is ``source``, beside any source of the model's."""
        wiring, name = self._wiring, self.face.name
        term = next(iter(wiring.model.where(_SOURCE_TERM, "Surface_Name", name)), None)
        term = term if term is not None else wiring.model.add(_SOURCE_TERM, name, "", "")
        total = f"{self.bare} * {source}" if self.bare else source
        if own := term.Outside_Face_Heat_Source_Term_Schedule_Name:
            total += f" + {_schedule_sensor(wiring, f'skysink_own_{self.number}', own)}"
        if total != source:
            schedule, actuator = self.applied()
            wiring.run(APPLYING, f"SET {actuator} = {total}")
        term.Outside_Face_Heat_Source_Term_Schedule_Name = schedule

    def enclose(self, schedule: str) -> None:
        """Put a black surface all round the face, at a schedule's temperature."""
        model, name = self._wiring.model, f"{PREFIX}Surroundings {self.number}"
        # Blank factors for sky and ground keep EnergyPlus's own, in proportion.
        fields = *[""] * 4, name, ENCLOSURE_VIEW, schedule
        model.add("SurfaceProperty:SurroundingSurfaces", name, *fields)
        local = local_environment(model, self.face)
        if local is None:
            local = model.add("SurfaceProperty:LocalEnvironment", name, self.face.name)
        local.Surrounding_Surfaces_Object_Name = name

    def surroundings(self, added: Symbol | None = None) -> Symbol:
        """The enclosure's temperature [°C] that stands for sky, air and ground, at `APPLYING`.

        Parameters
        ----------
        added : Irradiance on top of theirs. [W/m²]
        """
        program = self._wiring.program(APPLYING)
        air = program.keep(black_flux(program.keep(self._local_air(program) + ZERO_CELSIUS)))
        sky = black_flux(program.keep(program.symbol(self._wiring.site()[1]) + ZERO_CELSIUS))
        grey = grey_irradiance(air, sky, program.symbol(self.sky_share))
        temperature: Symbol = enclosure_temperature(grey if added is None else grey + added, ERL)
        return temperature

    def publish(self, source: str | None = None) -> None:
        """Report the face's temperature, and its net longwave gain with any source term of ours."""
        wiring = self._wiring
        request_variable(wiring.model, self.face.name, names.FACE_TEMPERATURE, "Hourly")
        gain = wiring.sensor(f"skysink_grey_{self.number}", self.face.name, _LONGWAVE)
        if source or self.bare:
            total = f"{gain} + {source}" if source else gain
            gain = wiring.variable(f"skysink_net_{self.number}")
            total = f"{self.bare} * ({total})" if self.bare else total
            wiring.run(ZONE_REPORTING, f"SET {gain} = {total}")
        wiring.publish(output_name("Net Longwave Gain", self.face.name), gain, "W/m2")

    def _local_air(self, program: Program) -> Symbol:
        """The air at the face [°C], which is colder up a building by as much as a step ago."""
        wiring = self._wiring
        name = f"skysink_local_{self.number}"
        local = program.symbol(wiring.sensor(name, self.face.name, names.FACE_AIR_TEMPERATURE))
        air = program.symbol(wiring.site()[0])
        if _is_wind_exposed(wiring.model, self.face):
            # In rain, EnergyPlus gives such a face air at the wet bulb.
            wet = program.symbol(wiring.sensor("skysink_wet", names.ENVIRONMENT, _WET_BULB))
            air = air + program.symbol("IsRaining") * (wet - air)
        return air + (local - program.symbol(_last_air(wiring)))


def _last_air(wiring: Wiring) -> str:
    """The EMS variable of the air's temperature a step ago."""
    if not wiring.model.where(f"{EMS}:GlobalVariable", "Erl_Variable_1_Name", _LAST_AIR):
        # At first the sensor of a face's own air reads 0 too.
        wiring.variable(_LAST_AIR, 0.0)
        wiring.run(ZONE_REPORTING, f"SET {_LAST_AIR} = {wiring.site()[0]}")
    return _LAST_AIR


def _is_wind_exposed(model: Model, face: Face) -> bool:
    surface = base_surface(model, face)
    return "Wind_Exposure" not in surface.objls or not same(surface.Wind_Exposure, "NoWind")


def _schedule_sensor(wiring: Wiring, name: str, schedule: str) -> str:
    """Read one of the model's schedules, which must have its value by the time we read it."""
    model = wiring.model
    actuators = model.where(f"{EMS}:Actuator", "Actuated_Component_Unique_Name", schedule)
    for manager in model.where(
        f"{EMS}:ProgramCallingManager", "EnergyPlus_Model_Calling_Point", APPLYING
    ):
        if _set_by(model, manager) & {actuator.Name.casefold() for actuator in actuators}:
            raise model.fault(
                manager,
                f"'{manager.Name}' sets the schedule '{schedule}' too late for the radiator that "
                "uses it. Call it at BeginZoneTimestepBeforeInitHeatBalance.",
            )
    return wiring.sensor(name, schedule)


def _set_by(model: Model, manager: IdfObject) -> set[str]:
    """The Erl variables that a manager's programs, and what they run, assign to."""
    routines = model.objects(f"{EMS}:Program", f"{EMS}:Subroutine")
    unread = {routine.Name.casefold(): routine.obj[2:] for routine in routines}
    waiting = [name.casefold() for name in manager.obj[3:]]
    assigned: set[str] = set()
    while waiting:
        for line in unread.pop(waiting.pop(), ()):
            if found := re.match(r"(set|run)\s+([^\s=]+)", line.casefold()):
                (assigned.add if found[1] == "set" else waiting.append)(found[2])
    return assigned
