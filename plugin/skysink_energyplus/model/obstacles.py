"""How a spectrum can reach a surface in EnergyPlus, and what in a model keeps it out."""

from collections.abc import Iterator

from skysink_energyplus.engine.search import Version
from skysink_energyplus.model import faces
from skysink_energyplus.model.faces import GLASS, GLAZINGS, MATERIALS, Face
from skysink_energyplus.model.idf import IdfObject, Model, number_in, same

_FINITE_DIFFERENCE = "ConductionFiniteDifference"
_HAMT = "CombinedHeatAndMoistureFiniteElement"
_SURROUNDED_FINITE_DIFFERENCE = (25, 2)  # before which finite differences ignore surroundings
SOLAR_EQUIPMENT = (
    "Generator:Photovoltaic",
    "Generator:PVWatts",
    "SolarCollector:FlatPlate:Water",
    "SolarCollector:FlatPlate:PhotovoltaicThermal",
    "SolarCollector:IntegralCollectorStorage",
)
_GLASS_EMISSIVITY = 0.84  # EnergyPlus's default, and that of every simple glazing system
# A stand-in that emits much less than the coating would make the added term oscillate.
_LEAST_KEPT_EMISSIVITY = 0.6


def is_enclosed(model: Model, face: Face) -> bool:
    """Whether a spectrum must come in by the surroundings, as the surface ignores a source term."""
    return face.is_glazed or same(faces.conduction(model, face), _FINITE_DIFFERENCE)


def kept_emissivity(model: Model, face: Face) -> float | None:
    """The outside emissivity of a window, if it is one that cannot be given another."""
    glass = faces.material(model, face.layer, GLAZINGS)
    if glass is None:
        return None
    # EnergyPlus insists that a shaded construction has the very glass of the bare one.
    shaded = any(
        control.Construction_with_Shading_Name for control in faces.shading_controls(model, face)
    )
    return None if same(glass.obj[0], GLASS) and not shaded else _emissivity(glass)


def own_surroundings(model: Model, face: Face) -> str | None:
    """The name of a local environment whose surrounding or ground surfaces the face may see."""
    if (local := faces.local_environment(model, face)) is None:
        return None
    has_own = sees_own_ground(model, face) or local.Surrounding_Surfaces_Object_Name
    return local.Name if has_own else None


def sees_own_ground(model: Model, face: Face) -> bool:
    """Whether a local environment gives the face ground surfaces, with their own temperatures."""
    if (local := faces.local_environment(model, face)) is None:
        return False
    name = local.Ground_Surfaces_Object_Name
    grounds = model.where("SurfaceProperty:GroundSurfaces", "Name", name)
    # A blank view factor is EnergyPlus's own.
    return any(number_in(factor, 1.0) for ground in grounds for factor in ground.obj[3::4] or [""])


def obstacle(model: Model, face: Face) -> str | None:
    """Say what keeps a surface from taking any spectrum, and the way out."""
    if indoors := faces.unsuited(face):
        cover = faces.cladding(model, face)
        cause = f"it lies behind {cover}" if cover else indoors
        return f"{cause}. Name a surface that the sky reaches"
    own = _of_glazing(model, face) if face.is_glazed else _of_opaque(model, face)
    return next(own, None) or next(_of_any(model, face), None)


def closed_route(model: Model, face: Face, version: Version | None) -> str | None:
    """Say why nothing can be added to a surface's heat balance, so that it can only be grey."""
    if not face.is_glazed and same(faces.conduction(model, face), _HAMT):
        return (
            f"it is solved by {_HAMT}, which takes neither a heat source nor surroundings. Give "
            "it a grey surface, or another algorithm in a SurfaceProperty:HeatTransferAlgorithm"
        )
    if not is_enclosed(model, face):
        return None
    if not face.is_glazed and version and version < _SURROUNDED_FINITE_DIFFERENCE:
        return (
            f"in this version of EnergyPlus, {_FINITE_DIFFERENCE} takes neither a heat source nor "
            "surroundings. Run it on 25.2, as with --energyplus embedded, or give it a grey surface"
        )
    if local := own_surroundings(model, face):
        return (
            "its spectrum must come in by its surroundings, and its local environment "
            f"'{local}' has its own. Use shading surfaces for what is around it"
        )
    return None


def own_solar_absorptance(model: Model, face: Face) -> float:
    """That of an opaque surface's outside layer."""
    return faces.absorptance_of(faces.material(model, face.layer, MATERIALS), "Solar")


def own_thermal_absorptance(model: Model, face: Face) -> float:
    """That of a surface's outside layer, opaque or glass."""
    if glass := faces.material(model, face.layer, GLAZINGS):
        return _emissivity(glass)
    return faces.absorptance_of(faces.material(model, face.layer, MATERIALS), "Thermal")


def solar_obstacle(model: Model, face: Face) -> str | None:
    """Say why a surface must absorb as much sunshine as it does, and the way out."""
    for cells in model.where("Generator:Photovoltaic", "Surface_Name", face.name):
        if same(cells.Heat_Transfer_Integration_Mode, "IntegratedSurfaceOutsideFace"):
            return (
                "photovoltaic cells are its outside face, and EnergyPlus would let them make power "
                "from sunshine that a coating reflects. Give it a surface with no solar "
                f"absorptance of its own, or remove the generator '{cells.Name}'"
            )
    return None


def covered_by(model: Model, face: Face) -> str | None:
    """Say so, if solar equipment is placed on a surface that EnergyPlus still takes to be bare."""
    placed = [
        equipment
        for kind in SOLAR_EQUIPMENT
        for equipment in model.where(kind, "Surface_Name", face.name)
        if "Array_Geometry_Type" not in equipment.objls
        or same(equipment.Array_Geometry_Type, "Surface")
    ]
    if not placed or solar_obstacle(model, face):
        return None
    return (
        "photovoltaic modules or solar collectors are placed on it, but EnergyPlus lets the sun "
        "and the sky reach all of it, which overstates a coating's effect"
    )


def _of_opaque(model: Model, face: Face) -> Iterator[str]:
    if faces.material(model, face.layer, MATERIALS) is None:
        yield (
            f"the outside layer of its construction '{face.construction}' is not a Material or "
            "a Material:NoMass. Give it one"
        )


def _of_glazing(model: Model, face: Face) -> Iterator[str]:
    if "Surface_Type" in face.object.objls and "tubular" in face.object.Surface_Type.casefold():
        yield "it is part of a tubular daylighting device. Name another surface"
    glass = faces.material(model, face.layer, GLAZINGS)
    if glass is None:
        yield (
            f"its construction '{face.construction}' is not a plain Construction with glass "
            "outermost. Give it one"
        )
        return
    if "Infrared_Transmittance_at_Normal_Incidence" in glass.objls and number_in(
        glass.Infrared_Transmittance_at_Normal_Incidence
    ):
        yield f"'{glass.Name}' lets infrared through, and a radiator must be opaque to it"
    kept = kept_emissivity(model, face)
    if kept is not None and kept < _LEAST_KEPT_EMISSIVITY:
        yield (
            f"'{glass.Name}' keeps its own outside emissivity as the stand-in, and {kept:g} is too "
            f"low for that. Make it {_GLASS_EMISSIVITY}, since the spectrum takes its place"
        )
    for control in faces.shading_controls(model, face):
        shaded = model.where("Construction", "Name", control.Construction_with_Shading_Name)
        outer = [
            faces.material(model, construction.Outside_Layer, GLAZINGS) for construction in shaded
        ]
        if control.Shading_Type.casefold().startswith("exterior") or any(
            layer is None or _emissivity(layer) != kept for layer in outer
        ):
            yield f"the shading control '{control.Name}' changes its outside layer. Remove that"
    if model.where("WindowProperty:StormWindow", "Window_Name", face.name):
        yield "a storm window covers it for part of the year. Remove that"


def _of_any(model: Model, face: Face) -> Iterator[str]:
    if faces.is_simple_combined(model, face):
        yield (
            "its outside convection is SimpleCombined, which has no exchange with the sky. "
            "Use DOE-2, TARP or another algorithm"
        )
    if faces.has_own_sky(model, face):
        yield "its local environment has its own sky temperature schedule. Remove that"
    if model.where("MaterialProperty:VariableAbsorptance", "Reference_Material_Name", face.layer):
        yield f"'{face.layer}' has a MaterialProperty:VariableAbsorptance. Remove that"
    for actuator in model.objects("EnergyManagementSystem:Actuator"):
        target = actuator.Actuated_Component_Unique_Name
        control = actuator.Actuated_Component_Control_Type
        if (same(target, face.name) and same(control, "Construction State")) or (
            same(target, face.layer) and same(actuator.Actuated_Component_Type, "Material")
        ):
            yield f"the EMS actuator '{actuator.Name}' changes its outside layer. Remove that"


def _emissivity(glass: IdfObject) -> float:
    stated = [glass[name] for name in glass.objls if name.endswith("Hemispherical_Emissivity")]
    return number_in(stated[0] if stated else "", _GLASS_EMISSIVITY)
