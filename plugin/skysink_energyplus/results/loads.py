"""The sensible heat that a building's systems give to its zones, and take from them.

It is summed zone by zone, so nothing outside the zones can enter it. A zone has two parts:

- Its air: EnergyPlus's ``Zone Air System Sensible`` energies, times the zone's multipliers.
  They hold all air that a system blows in, even outdoor air that nothing has heated or cooled.
  That is ventilation, and is left out where nothing could have made it a load.
- Its surfaces: what its radiant units give them.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import pandas as pd

from skysink.errors import note
from skysink_energyplus.edits.wiring import request_variable
from skysink_energyplus.model.idf import Model
from skysink_energyplus.results.energy import add_placeholder, request_meter
from skysink_energyplus.results.eso import JOULES_PER_KWH, Name, Output, capitals

LOADS = ("heating", "cooling")

_AIR = {load: f"Zone Air System Sensible {load.title()} Energy" for load in LOADS}
# The systems' terms of a zone's heat balance [W]. They lack the heat of lights.
_SYSTEM_TERMS = (
    "Zone Air Heat Balance System Air Transfer Rate",
    "Zone Air Heat Balance System Convective Heat Gain Rate",
)

_IDEAL, _BASEBOARDS = "zonehvac:idealloadsairsystem", "zonehvac:baseboard:"
_IDEAL_HEATS = "Zone Ideal Loads Supply Air Sensible Heating Energy"
_IDEAL_COOLS = (
    "Zone Ideal Loads Supply Air Total Cooling Energy",
    "Zone Ideal Loads Economizer Active Time",
)
_HEATERS = [Name("", f"{use}:EnergyTransfer") for use in ("HeatingCoils", "Baseboard")]
# An evaporative cooler on an air loop is known only by its water.
_COOLERS = [
    Name("", meter)
    for meter in ("CoolingCoils:EnergyTransfer", "CoolingPanel:EnergyTransfer", "Cooling:Water")
]
# No meter tells when these heat or cool, so they are taken to do both at all times.
_UNMETERED = (
    "ZONEHVAC:REFRIGERATIONCHILLERSET",
    "ZONEHVAC:FORCEDAIR:USERDEFINED",
    "AIRTERMINAL:SINGLEDUCT:USERDEFINED",
    "COIL:USERDEFINED",
)

_RADIANT = [(load, f"Zone Radiant HVAC {load.title()} Energy", 1.0) for load in LOADS]
# The air has these units' "total": their convection, and what surfaces hand on at once.
_BASEBOARD = [
    ("heating", f"Baseboard {part} Heating Energy", sign)
    for part, sign in (("Convective", 1.0), ("Radiant", 1.0), ("Total", -1.0))
]
_PANEL = [
    ("cooling", f"Cooling Panel {part} Cooling Energy", sign)
    for part, sign in (("Total", 1.0), ("Total System", -1.0))
]
_TO_SURFACES = {
    "zonehvac:lowtemperatureradiant:variableflow": _RADIANT,
    "zonehvac:lowtemperatureradiant:constantflow": _RADIANT,
    "zonehvac:lowtemperatureradiant:electric": _RADIANT[:1],
    "zonehvac:hightemperatureradiant": _RADIANT[:1],
    "zonehvac:ventilatedslab": [
        (load, f"Zone Ventilated Slab Radiant {load.title()} Energy", 1.0) for load in LOADS
    ],
    "zonehvac:baseboard:radiantconvective:water": _BASEBOARD,
    "zonehvac:baseboard:radiantconvective:steam": _BASEBOARD,
    "zonehvac:baseboard:radiantconvective:electric": _BASEBOARD,
    "zonehvac:coolingpanel:radiantconvective:water": _PANEL,
}


class ZoneUnit(NamedTuple):
    """A zone's equipment: its kind in small letters, and its name and its zone's as output keys."""

    kind: str
    name: str
    zone: str
    zone_as_written: str = ""


class Zones:
    """The zones that a model's systems serve, and the outputs that give their loads.

    Attributes
    ----------
    hourly : The names of the hourly variables and meters that `loads` reads.
    """

    def __init__(self, model: Model) -> None:
        self._model, self._units = model, list(_zone_equipment(model))
        self._served: dict[str, list[ZoneUnit]] = defaultdict(list)
        for unit in self._units:
            self._served[unit.zone].append(unit)
        # Air takes heat from a supply plenum on its way to the rooms. A return plenum's is waste.
        for entry in model.entries:
            if entry.kind == "AIRLOOPHVAC:SUPPLYPLENUM":
                zone = capitals("".join(model.fields(entry)[2:3]))
                self._served[zone].append(ZoneUnit(entry.kind.lower(), "", zone))
        self._unmetered = any(entry.kind in _UNMETERED for entry in model.entries)
        shares = (lights.Return_Air_Fraction.strip("0.") for lights in model.objects("Lights"))
        self._lights_warm_return_air = any(shares)
        zonal = [*_AIR.values(), *(_SYSTEM_TERMS if self._lights_warm_return_air else ())]
        self._variables = [
            *(Name(zone, variable) for zone in self._served for variable in zonal),
            *(Name(unit.name, _IDEAL_HEATS) for unit in self._units if unit.kind == _IDEAL),
            *(
                Name(unit.name, variable)
                for unit in self._units
                for _, variable, _ in _TO_SURFACES.get(unit.kind, ())
            ),
        ]
        self.hourly = {*self._variables, *_HEATERS}

    def request(self) -> None:
        """Add the outputs that the other methods read, beside those of `request_energy`."""
        for name in self._variables:
            request_variable(self._model, *name, "Hourly")
        for load in LOADS:
            # We do not read these, but users' programs may.
            request_meter(self._model, f"{load.title()}:EnergyTransfer", "Hourly")
        kinds = {unit.kind for unit in self._units}
        for variable in _IDEAL_COOLS if _IDEAL in kinds else ():
            self._model.add("Output:Variable", "*", variable, "RunPeriod")
        if kinds - {_IDEAL}:
            add_placeholder(self._model, "HeatingCoils")
            request_meter(self._model, "HeatingCoils*", "Hourly")
        if any(kind.startswith(_BASEBOARDS) for kind in kinds):
            request_meter(self._model, "Baseboard:EnergyTransfer", "Hourly")

    def cooled(self, output: Output) -> set[str]:
        """Return the zones that something cooled at some time."""
        central = self._unmetered or any(output.totals.get(meter) for meter in _COOLERS)

        def cools(unit: ZoneUnit) -> bool:
            if unit.kind == _IDEAL:
                return any(output.totals.get(Name(unit.name, name)) for name in _IDEAL_COOLS)
            slab = Name(unit.name, "Zone Ventilated Slab Radiant Cooling Energy")
            return central or (slab in output.hourly and bool(output.hourly[slab].any()))

        return {unit.zone for units in self._served.values() for unit in units if cools(unit)}

    def loads(
        self, output: Output, multipliers: Mapping[str, int], cooled: set[str]
    ) -> pd.DataFrame:
        """Return ``heating`` and ``cooling`` in each hour. [kW]"""
        total = {load: output.summed([]) for load in LOADS}
        central_heat = output.summed(_HEATERS) > 0.0
        has_coils = any(meter in output.totals for meter in _COOLERS)
        for zone, units in self._served.items():
            copies = multipliers.get(zone, 1)
            heating, cooling = self._air(output, zone, copies)
            ideal = [Name(unit.name, _IDEAL_HEATS) for unit in units if unit.kind == _IDEAL]
            real = len(units) > len(ideal)
            if not (real and zone in cooled):
                # Here summer air warms the zone unasked, in hours in which nothing heats.
                heating = heating * ((output.summed(ideal) > 0.0) | (central_heat & real))
            total["heating"] += heating
            # In winter a cooling system meets its load with outdoor air, though its coil is idle.
            if zone in cooled or (real and has_coils):
                total["cooling"] += cooling
        for unit in self._units:
            for load, variable, sign in _TO_SURFACES.get(unit.kind, ()):
                total[load] += sign * output.summed([Name(unit.name, variable)])
        loads = pd.DataFrame(total)
        # Under a millijoule is what rounding leaves of a share that was taken off.
        return loads.where(loads > 1e-3, 0.0) / JOULES_PER_KWH

    def note_unmultiplied(self, multipliers: Mapping[str, int]) -> None:
        """Say so if EnergyPlus does not scale a unit's radiant heat with its zone."""
        for kind, name, zone, written in self._units:
            if ("radiantconvective" in kind or "hightemp" in kind) and multipliers.get(zone, 1) > 1:
                note(
                    f"{self._model.place}: EnergyPlus does not apply the multiplier of '{written}' "
                    f"to the radiant heat of '{name}', so loads and energy are too low. Model "
                    "each zone."
                )
                return

    def _air(self, output: Output, zone: str, copies: int) -> tuple[pd.Series, pd.Series]:
        """The heat that systems give to a zone's air, and take from it. [J]"""
        heating, cooling = (copies * output.summed([Name(zone, _AIR[load])]) for load in LOADS)
        if self._lights_warm_return_air:
            # While the return air stands still, their heat stays, and is reported as heating.
            systems = 3600.0 * output.summed(Name(zone, term) for term in _SYSTEM_TERMS)
            heating = heating - (heating - cooling - systems).clip(0.0, heating)
        return heating, cooling


def _zone_equipment(model: Model) -> Iterable[ZoneUnit]:
    lists = {
        listed.Name.casefold(): listed.obj[3:] for listed in model.objects("ZoneHVAC:EquipmentList")
    }
    for connection in model.objects("ZoneHVAC:EquipmentConnections"):
        # After its name and its scheme, a list has six fields for each unit.
        fields = lists.get(connection.Zone_Conditioning_Equipment_List_Name.casefold(), [])
        for kind, name in zip(fields[::6], fields[1::6], strict=False):
            if kind:
                zone = connection.Zone_Name
                yield ZoneUnit(kind.casefold(), capitals(name), capitals(zone), zone)
