"""A model's surfaces, and how EnergyPlus solves each."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from skysink_energyplus.model.fields import INDOOR_SURFACES, OPENINGS
from skysink_energyplus.model.geometry import Geometry
from skysink_energyplus.model.idf import IdfObject, Model, number_in, same

MATERIALS = ("Material", "Material:NoMass")
GLASS = "WindowMaterial:Glazing"
GLAZINGS = (GLASS, "WindowMaterial:SimpleGlazingSystem", f"{GLASS}:RefractionExtinctionMethod")
DEFAULT_ABSORPTANCES = {"Thermal": 0.9, "Solar": 0.7, "Visible": 0.7}
"""EnergyPlus's, for an opaque material."""

_BASE_SURFACES = (
    *INDOOR_SURFACES,
    "BuildingSurface:Detailed",
    "Wall:Detailed",
    "RoofCeiling:Detailed",
    "Floor:Detailed",
    "Wall:Exterior",
    "Roof",
)
_TYPES = {"ceiling": "roof", "roofceiling": "roof", "internalmass": "mass"}
_CLADDINGS = {
    "SurfaceProperty:ExteriorNaturalVentedCavity": "vented cavity",
    "SolarCollector:UnglazedTranspired": "transpired collector",
}
_LEAST_WALL_TILT = 60.0  # degrees, as in EnergyPlus's own window-wall ratio
_FIRST_SHADED_WINDOW = 17  # field of a WindowShadingControl


class Face(NamedTuple):
    """A heat transfer surface of any of EnergyPlus's kinds.

    Attributes
    ----------
    type : ``roof``, ``wall``, ``floor``, ``door``, ``mass`` or, if it is glazed, ``window``.
    layer : The name of its construction's outside layer, if that is a plain construction.
    area : In the whole building: less its windows, their frames and its doors, and times its own
        multiplier, its zone's and its zone group's. Internal mass is counted once. [m²]
    tilt : 0 faces up, 90 is upright and 180 faces down. [°]
    """

    object: IdfObject
    name: str
    type: str
    construction: str
    layer: str
    zone: str
    outdoors: bool
    area: float
    tilt: float

    @property
    def is_glazed(self) -> bool:
        return self.type == "window"

    @property
    def is_opening(self) -> bool:
        """Whether it is a window or a door in another surface."""
        return "Building_Surface_Name" in self.object.objls

    @property
    def misnamed(self) -> str | None:
        """Say so, if a roof has the tilt of a wall or the other way round."""
        tilt = round(self.tilt, 1)
        if self.type == "roof" and tilt >= _LEAST_WALL_TILT:
            return f"its type is roof, but it is as steep as a wall ({_LEAST_WALL_TILT:g}° or more)"
        if self.type == "wall" and tilt < _LEAST_WALL_TILT:
            return f"its type is wall, but it is as flat as a roof (under {_LEAST_WALL_TILT:g}°)"
        if self.type == "wall" and tilt > 180.0 - _LEAST_WALL_TILT:
            return "its type is wall, but it faces down"
        return None


def extent(types: Iterable[str], areas: Iterable[float]) -> str:
    """Count surfaces by type, as in "1 roof of 100 m² and 4 walls of 120 m²"."""
    by_type = defaultdict(list)
    for type_, area in zip(types, areas, strict=True):
        by_type[type_].append(area)
    counted = []
    for type_, group in sorted(by_type.items(), key=lambda item: (item[0] != "roof", item[0])):
        total = sum(group)
        size = f"{total:,.0f}" if total >= 100.0 else f"{total:.3g}"
        counted.append(f"{len(group)} {type_}{'s' * (len(group) > 1)} of {size} m²")
    return " and ".join(filter(None, [", ".join(counted[:-1]), *counted[-1:]]))


def list_faces(model: Model) -> list[Face]:
    """Return every surface that has a construction."""
    layers = {
        construction.Name.casefold(): construction.Outside_Layer
        for construction in model.objects("Construction")
    }
    geometry = Geometry(model)

    def face(surface: IdfObject, zone: str, outdoors: bool) -> Face:
        type_, construction = _type(surface), surface.Construction_Name
        shape, layer = geometry.shape(surface, type_), layers.get(construction.casefold(), "")
        area = shape.area * geometry.copies(zone)
        return Face(
            surface, surface.Name, type_, construction, layer, zone, outdoors, area, shape.tilt
        )

    bases = []
    for kind in _BASE_SURFACES:
        for surface in model.objects(kind):
            zone = surface.Zone_Name if "Zone_Name" in surface.objls else ""
            bases.append(face(surface, zone, kind not in INDOOR_SURFACES and _is_outdoors(surface)))
    by_name = {base.name.casefold(): base for base in bases}
    openings, holes = [], defaultdict[str, float](float)
    for surface in model.objects(*OPENINGS):
        if (base := by_name.get(surface.Building_Surface_Name.casefold())) is None:
            openings.append(face(surface, "", False))
            continue
        opening = face(surface, base.zone, base.outdoors)
        count, frame = geometry.opening(surface)
        openings.append(opening._replace(area=opening.area * count, tilt=base.tilt))
        holes[base.name] += opening.area * count
        if opening.is_glazed and base.outdoors:
            holes[base.name] += frame * count * geometry.copies(base.zone)
    return [base._replace(area=max(base.area - holes[base.name], 0.0)) for base in bases] + openings


def _type(surface: IdfObject) -> str:
    kind = surface.obj[0].lower().partition(":")[0]
    stated: str = surface.Surface_Type.lower() if "Surface_Type" in surface.objls else kind
    if "Building_Surface_Name" in surface.objls:
        return "door" if stated == "door" else "window"
    return _TYPES.get(stated, stated)


def _is_outdoors(surface: IdfObject) -> bool:
    has_choice = "Outside_Boundary_Condition" in surface.objls
    return not has_choice or same(surface.Outside_Boundary_Condition, "Outdoors")


def cladding(model: Model, face: Face) -> str | None:
    """Name what stands between a surface of the envelope and the weather, if anything does."""
    surface = face.object
    if "Outside_Boundary_Condition" not in surface.objls:
        return None
    kind, name = surface.Outside_Boundary_Condition, surface.Outside_Boundary_Condition_Object
    if not kind.casefold().startswith("otherside"):
        return None
    for key, label in _CLADDINGS.items():
        for cover in model.where(key, "Boundary_Conditions_Model_Name", name):
            return f"the {label} '{cover.Name}'"
    return f"the {kind} '{name}'"


def unsuited(face: Face) -> str | None:
    """Say why a surface is not the kind of thing that could be a radiator."""
    return None if face.outdoors else "it does not face outdoors"


def base_surface(model: Model, face: Face) -> IdfObject:
    """An outdoor surface's own object or, if it is an opening, that of the surface around it."""
    if not face.is_opening:
        return face.object
    name = face.object.Building_Surface_Name
    return next(base for kind in _BASE_SURFACES for base in model.where(kind, "Name", name))


def is_sunlit(model: Model, face: Face) -> bool:
    """False if an outdoor surface, or the one that it is an opening in, is marked ``NoSun``."""
    surface = base_surface(model, face)
    return "Sun_Exposure" not in surface.objls or not same(surface.Sun_Exposure, "NoSun")


def material(model: Model, name: str, kinds: tuple[str, ...]) -> IdfObject | None:
    """The material of a name, if it is of one of these kinds."""
    return next((layer for kind in kinds for layer in model.where(kind, "Name", name)), None)


def absorptance_of(layer: IdfObject | None, kind: str) -> float:
    """An opaque material's absorptance of a kind in `DEFAULT_ABSORPTANCES`."""
    return number_in(layer[f"{kind}_Absorptance"] if layer else "", DEFAULT_ABSORPTANCES[kind])


def local_environment(model: Model, face: Face) -> IdfObject | None:
    """The surface's ``SurfaceProperty:LocalEnvironment``."""
    found = model.where("SurfaceProperty:LocalEnvironment", "Exterior_Surface_Name", face.name)
    return found[0] if found else None


def has_own_sky(model: Model, face: Face) -> bool:
    """Whether a schedule gives the surface its sky's temperature."""
    if (local := local_environment(model, face)) is None:
        return False
    name = local.Surrounding_Surfaces_Object_Name
    around = model.where("SurfaceProperty:SurroundingSurfaces", "Name", name)
    return any(surroundings.Sky_Temperature_Schedule_Name for surroundings in around)


def shading_controls(model: Model, face: Face) -> list[IdfObject]:
    """Each ``WindowShadingControl`` of a window."""
    return [
        control
        for control in model.objects("WindowShadingControl")
        if any(same(name, face.name) for name in control.obj[_FIRST_SHADED_WINDOW:])
    ]


def conduction(model: Model, face: Face) -> str:
    """The surface's algorithm. Of those that apply, EnergyPlus keeps the last in this order."""
    kind = "SurfaceProperty:HeatTransferAlgorithm"
    applying = [
        *model.objects("HeatBalanceAlgorithm"),
        *model.where(kind, "Surface_Name", face.name),
        *_for_group(model, f"{kind}:MultipleSurface", face),
        *(
            listing
            for listing in model.objects(f"{kind}:SurfaceList")
            if any(same(name, face.name) for name in listing.obj[3:])
        ),
        *model.where(f"{kind}:Construction", "Construction_Name", face.construction),
    ]
    return str(applying[-1].Algorithm) if applying else ""


def is_simple_combined(model: Model, face: Face) -> bool:
    """Whether the surface's outside convection is the kind that has no longwave exchange."""
    kind = "SurfaceProperty:ConvectionCoefficients"
    overrides = [
        *_for_group(model, f"{kind}:MultipleSurface", face),
        *model.where(kind, "Surface_Name", face.name),
    ]
    applying = [
        *(setting.Algorithm for setting in model.objects("SurfaceConvectionAlgorithm:Outside")),
        *(
            zone.Zone_Outside_Convection_Algorithm
            for zone in model.where("Zone", "Name", face.zone)
        ),
        *(
            override[f"Convection_Coefficient_{number}_Type"]
            for override in overrides
            for number in (1, 2)
            if same(override[f"Convection_Coefficient_{number}_Location"], "Outside")
        ),
    ]
    return same(next((name for name in reversed(applying) if name), ""), "SimpleCombined")


def _for_group(model: Model, kind: str, face: Face) -> list[IdfObject]:
    groups = ("AllExteriorSurfaces", f"AllExterior{face.type}s")
    return [
        setting
        for setting in model.objects(kind)
        if any(same(setting.Surface_Type, g) for g in groups)
    ]
