"""What a building uses, by end use and fuel, and the hours in which that was not enough."""

from collections import defaultdict

import pandas as pd

from skysink_energyplus.edits.wiring import request_variable
from skysink_energyplus.model.idf import Model, same
from skysink_energyplus.results.eso import JOULES_PER_KWH, Name, Output

END_USES = {
    "Heating": "heating",
    "Cooling": "cooling",
    "Fans": "fans",
    "Pumps": "pumps",
    "HeatRejection": "heat_rejection",
}
FUELS = {
    "Electricity": "electricity",
    "NaturalGas": "gas",
    "Propane": "propane",
    **dict.fromkeys(("FuelOilNo1", "FuelOilNo2"), "oil"),
    "Diesel": "diesel",
    "Gasoline": "gasoline",
    "Coal": "coal",
    **dict.fromkeys(("OtherFuel1", "OtherFuel2"), "other"),
    # Ideal loads are metered as these. The last two are the names before version 23.2.
    "DistrictCooling": "district_cooling",
    **dict.fromkeys(("DistrictHeatingWater", "DistrictHeatingSteam"), "district_heating"),
    **dict.fromkeys(("DistrictHeating", "Steam"), "district_heating"),
}
SITE_FUELS = tuple(dict.fromkeys(FUELS.values()))
FACILITY = Name("", "Electricity:Facility")
SHOWN = 0.05
"""The least that one decimal shows."""

_ALWAYS_THERE = "", "Cooling:EnergyTransfer"
# How the names of the other meters that we read begin.
_UNCERTAIN = (
    *(f"{fuel}:Facility" for fuel in ("Electricity", "NaturalGas", "Propane", "Diesel")),
    *(f"{fuel}:Facility" for fuel in ("Gasoline", "Coal", "Steam", "ElectricityProduced")),
    *("FuelOil", "OtherFuel", "District", "Fans", "Pumps", "Refrigeration:Electricity"),
)
_WHERE_PRESENT = {
    "refrigeration": Name("", "Refrigeration:Electricity"),
    "generation": Name("", "ElectricityProduced:Facility"),
}
_TOWER_WATER = Name("", "HeatRejection:Water")
_CHILLER = "Chiller Electricity Energy"
_ELECTRIC_CHILLERS = ("CHILLER:ELECTRIC", "CHILLER:CONSTANTCOP")


def request_meter(model: Model, name: str, frequency: str) -> None:
    """Add a meter or, if its name ends in ``*``, all that begin so."""
    # EnergyPlus warns of a meter that is asked for both ways, and our way writes both files.
    for meter in model.objects("Output:Meter:MeterFileOnly"):
        own = (meter.Reporting_Frequency or "Hourly").casefold().replace("environment", "runperiod")
        starts = (text.casefold().partition("*")[0] for text in (name, meter.Key_Name))
        shorter, longer = sorted(starts, key=len)
        if same(own, frequency) and longer.startswith(shorter):
            model.remove(meter)
            model.add("Output:Meter", *meter.obj[1:])
    model.add("Output:Meter", name, frequency)


def add_placeholder(model: Model, start: str) -> None:
    """Add a meter whose name begins so, to ask with ``*`` for others that may not exist.

    To ask for a meter that the building lacks draws a warning, and only EnergyPlus knows which it
    has. All meters at once would take in that of carbon, which warns of missing factors.
    """
    model.add("Meter:Custom", f"{start} placeholder of skysink", "Generic", *_ALWAYS_THERE)


def request_energy(model: Model) -> None:
    """Add the outputs that `read_energy` reads."""
    for start in _UNCERTAIN:
        add_placeholder(model, start)
    for start in ("Heat", "Cool", *_UNCERTAIN):
        request_meter(model, f"{start}*", "RunPeriod")
    request_meter(model, f"{FACILITY.variable}*", "Hourly")
    for variable in _unmet(model).values():
        request_variable(model, "Facility", variable, "RunPeriod")
    if any(entry.kind.startswith(_ELECTRIC_CHILLERS) for entry in model.entries):
        model.add("Output:Variable", "*", _CHILLER, "RunPeriod")


def hvac_figure(use: str, fuel: str) -> str:
    """The name of an end use's figure, in which district heating and cooling are one fuel."""
    return f"hvac_{use}_{fuel.partition('_')[0]}"


def read_energy(output: Output, model: Model) -> dict[str, float]:
    """Return these figures of `Result.summary`. [kWh, kW, h, m³]"""
    used = {name: total / JOULES_PER_KWH for name, total in output.totals.items()}
    site: dict[str, float] = defaultdict(float)
    parts: dict[str, float] = defaultdict(float)
    for resource, fuel in FUELS.items():
        if (name := Name("", f"{resource}:Facility")) in used:
            site[f"site_{fuel}"] += used[name]
    for meter, use in END_USES.items():
        for resource, fuel in FUELS.items():
            if (name := Name("", f"{meter}:{resource}")) in used:
                parts[hvac_figure(use, fuel)] += used[name]
    chillers = [total for name, total in used.items() if name.variable == _CHILLER]
    electricity = hourly_electricity(output)
    return {
        "site_energy": sum(site.values(), 0.0),
        **site,
        **{figure: used[meter] for figure, meter in _WHERE_PRESENT.items() if meter in used},
        **({"tower_water": output.totals[_TOWER_WATER]} if _TOWER_WATER in used else {}),
        "hvac_energy": sum(parts.values(), 0.0),
        **parts,
        "hvac_electricity": sum((v for k, v in parts.items() if k.endswith("electricity")), 0.0),
        **({"chiller_electricity": sum(chillers)} if chillers else {}),
        "electricity": float(electricity.sum()),
        "peak_electricity": float(electricity.max()),
        **{
            figure: output.totals.get(Name("FACILITY", variable), 0.0)
            for figure, variable in _unmet(model).items()
        },
    }


def hourly_electricity(output: Output) -> pd.Series:
    """The facility's. [kW]"""
    return output.summed([FACILITY]).rename("electricity") / JOULES_PER_KWH


def has_people(model: Model) -> bool:
    """Whether any zone can be occupied."""
    return any(entry.kind == "PEOPLE" for entry in model.entries)


def _unmet(model: Model) -> dict[str, str]:
    """With no people a building is never occupied, and would seem never to miss a set point."""
    when = "While Occupied " if has_people(model) else ""
    return {
        f"unmet_{load.lower()}": f"Facility {load} Setpoint Not Met {when}Time"
        for load in ("Heating", "Cooling")
    }
