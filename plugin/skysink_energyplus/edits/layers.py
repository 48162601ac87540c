"""Copy a construction and its outside layer, and give the copy a coat's absorptances."""

from skysink.surfaces.surface import Surface
from skysink_energyplus.edits.radiators import refusal
from skysink_energyplus.edits.tabulation import stand_in_absorptance
from skysink_energyplus.model.faces import (
    GLASS,
    MATERIALS,
    Face,
    material,
)
from skysink_energyplus.model.fields import MATERIAL_PROPERTIES
from skysink_energyplus.model.idf import IdfObject, Model, same

_CONSTRUCTION_PROPERTIES = (
    "ConstructionProperty:InternalHeatSource",
    "SurfaceProperty:HeatTransferAlgorithm:Construction",
)
_LEAST_RESISTANCE = 0.001  # m² K/W, of a Material:NoMass


def absorptances_of(surface: Surface) -> dict[str, float]:
    """The grey stand-in's ``Thermal`` absorptance, and its ``Solar`` one if the coat has one."""
    absorptances = {"Thermal": stand_in_absorptance(surface.emitter)}
    if surface.solar_absorptance is not None:
        absorptances["Solar"] = round(surface.solar_absorptance, 4)
    return absorptances


def paint(layer: IdfObject, surface: Surface) -> None:
    """Give a material a coat's absorptances."""
    absorptances = absorptances_of(surface)
    if same(layer.obj[0], GLASS):
        layer.Front_Side_Infrared_Hemispherical_Emissivity = str(absorptances["Thermal"])
        return
    for kind, absorptance in absorptances.items():
        layer[f"{kind}_Absorptance"] = str(absorptance)


def _renamed(model: Model, original: IdfObject, suffix: str) -> IdfObject:
    # EnergyPlus warns of a name over 100 characters.
    return model.add(original.obj[0], f"{original.Name[:70]} skysink {suffix}", *original.obj[2:])


def copy_construction(
    model: Model, original: IdfObject, members: list[Face], number: int, by_swap: bool
) -> IdfObject:
    """Copy it with its properties. Unless EMS is to swap it in, the members get it now."""
    copy = _renamed(model, original, str(number))
    for kind in _CONSTRUCTION_PROPERTIES:
        for setting in model.where(kind, "Construction_Name", original.Name):
            _renamed(model, setting, str(number)).Construction_Name = copy.Name
    for face in members:
        if not by_swap:
            face.object.Construction_Name = copy.Name
        for setting in model.where(
            "SurfaceProperty:SolarIncidentInside", "Surface_Name", face.name
        ):
            if same(setting.Construction_Name, original.Name):
                kept = _renamed(model, setting, str(number)) if by_swap else setting
                kept.Construction_Name = copy.Name
    return copy


def _copy_material(model: Model, name: str, suffix: str) -> IdfObject:
    """Copy a material with its phase change and its moisture."""
    copy = _renamed(model, material(model, name, (*MATERIALS, GLASS)), suffix)
    for setting in model.objects(*MATERIAL_PROPERTIES):
        if same(setting.obj[1], name):
            model.add(setting.obj[0], copy.Name, *setting.obj[2:])
    return copy


def outside_layers(
    model: Model, construction: IdfObject, face: Face, number: int
) -> list[IdfObject]:
    """Return the new layers that take the place of the construction's first."""
    layers = [_copy_material(model, face.layer, str(number))]
    if not construction.Layer_2 and not face.is_glazed:
        # A lone layer is the inside face too, which must keep its absorptances: cut it in two.
        layers.append(_copy_material(model, face.layer, f"{number} inside"))
        _halve(model, layers, face)
    return layers


def _halve(model: Model, layers: list[IdfObject], face: Face) -> None:
    field = "Thickness" if same(layers[0].obj[0], "Material") else "Thermal_Resistance"
    try:
        half = float(layers[0][field]) / 2.0
    except ValueError:
        raise refusal(model, face, f"'{face.layer}' has no number for its {field}") from None
    if field != "Thickness" and half < _LEAST_RESISTANCE:
        reason = f"its only layer has a resistance under {2 * _LEAST_RESISTANCE} m² K/W. Raise that"
        raise refusal(model, face, reason)
    for layer in layers:
        layer[field] = repr(half)
