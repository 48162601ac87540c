"""Give each radiator its own outside layer: the grey stand-in for its spectrum.

The model is either edited, or left as it is while EMS swaps each radiator's construction for a
coated copy. A swap can wait until the equipment is sized, and can be pasted into a model. Where
EnergyPlus allows no swap, or would miss the sunshine that the coat reflects, the model is edited,
and a retrofit actuates the new layer.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from skysink.errors import bad_input
from skysink.surfaces.surface import Surface
from skysink_energyplus.edits.erl import STARTS_DAY, WARMING_UP, Program
from skysink_energyplus.edits.layers import (
    absorptances_of,
    copy_construction,
    outside_layers,
    paint,
)
from skysink_energyplus.edits.radiators import CoatedFace
from skysink_energyplus.edits.reflections import reflecting
from skysink_energyplus.edits.wiring import (
    EMS,
    NEW_ENVIRONMENT,
    PREFIX,
    STEP_START,
    ZONE_REPORTING,
    Wiring,
)
from skysink_energyplus.engine.search import USUAL, spelt
from skysink_energyplus.model.faces import (
    DEFAULT_ABSORPTANCES,
    Face,
    absorptance_of,
    conduction,
    list_faces,
)
from skysink_energyplus.model.idf import IdfObject, Model
from skysink_energyplus.model.obstacles import kept_emissivity
from skysink_energyplus.model.source import Source

# EnergyPlus lays out their nodes only for the constructions that surfaces start with.
_WITH_NODES = ("conductionfinitedifference", "combinedheatandmoisturefiniteelement")
_FACTOR_CONSTRUCTIONS = ("CONSTRUCTION:FFACTORGROUNDFLOOR", "CONSTRUCTION:CFACTORUNDERGROUNDWALL")


def coat(wiring: Wiring, radiators: list[CoatedFace], by_swap: bool) -> dict[str, IdfObject]:
    """Set each radiator's absorptances, and leave alone all else that shares its materials.

    Returns the coated construction of each face that gets one, by the face's name.
    """
    model = wiring.model
    users = Counter(face.construction.casefold() for face in list_faces(model))
    indices = model.objects(f"{EMS}:ConstructionIndexVariable")
    users.update(index.Construction_Object_Name.casefold() for index in indices)
    mirrors = {
        (face.construction.casefold(), surface)
        for face, surface, _ in (reflecting(model, radiators) if by_swap else ())
        if not surface.switch
    }
    groups: dict[tuple[str, Surface, bool, str], list[Face]] = defaultdict(list)
    for face, surface, _ in radiators:
        if kept_emissivity(model, face) is None:
            # Each face switches at its own time, so it needs a layer to itself.
            own, kind = face.name if surface.switch else "", (face.construction.casefold(), surface)
            swapped = by_swap and _can_swap(model, face) and kind not in mirrors
            groups[*kind, swapped, own].append(face)
    coated: dict[str, IdfObject] = {}
    swaps: dict[str, IdfObject] = {}
    for number, ((name, surface, swapped, _), members) in enumerate(groups.items(), 1):
        construction = model.where("Construction", "Name", name)[0]
        users[name] -= 0 if swapped else len(members)
        # A construction left with no surface would draw a warning, so its last users keep it.
        if users[name]:
            construction = copy_construction(model, construction, members, number, swapped)
        layers = outside_layers(model, construction, members[0], number)
        construction.obj[2:3] = [layer.Name for layer in layers]
        if wiring.retrofit and not swapped:
            _actuate(wiring, layers[0], surface, number, (name, surface) in mirrors)
        else:
            paint(layers[0], surface)
        coated |= {face.name: construction for face in members}
        swaps |= {face.name: construction for face in members if swapped}
    if swaps:
        _swap(wiring, swaps)
    lasting = any(
        surface.switch or (wiring.retrofit and not swapped) for _, surface, swapped, _ in groups
    )
    if swaps or lasting:
        _refresh(wiring, lasting, in_sizing=wiring.retrofit and bool(mirrors))
    return coated


def against_retrofit(model: Model, face: Face) -> str | None:
    """Say why the equipment cannot be sized with this face as it was, and the way out."""
    if _can_swap(model, face) or model.where("Construction", "Name", face.construction)[0].Layer_2:
        return None
    return (
        f"under {conduction(model, face)}, coating one side of a lone layer moves its nodes. Give "
        f"'{face.construction}' two layers, each half as thick"
    )


def has_green_roof(model: Model) -> bool:
    """Whether the model has what an older EnergyPlus spoils as soon as a material is actuated."""
    return any(entry.kind == "MATERIAL:ROOFVEGETATION" for entry in model.entries)


def check_green_roof(source: Source) -> None:
    """Refuse to actuate materials on a version that would take a green roof's absorptances as 0."""
    if has_green_roof(source.model) and (source.version or USUAL) < USUAL:
        raise bad_input(
            source.model.place,
            "with --retrofit, --no-plugin or a switching coating, this version of EnergyPlus "
            "loses the absorptances of the model's Material:RoofVegetation. Run it on "
            f"{spelt(USUAL)}, as with --energyplus embedded.",
        )


def _can_swap(model: Model, face: Face) -> bool:
    return face.is_glazed or conduction(model, face).casefold() not in _WITH_NODES


def _actuate(
    wiring: Wiring, layer: IdfObject, surface: Surface, number: int, reflects: bool
) -> None:
    """Paint a layer only as each run period starts. The plugin does so for one that switches."""
    if surface.switch:
        return
    for kind, absorptance in absorptances_of(surface).items():
        actuator = _material_actuator(wiring, f"skysink_{kind}_{number}", layer.Name, kind)
        with _as_coats_go_on(wiring) as program:
            program.assign(actuator, absorptance)
        if reflects and kind == "Solar":
            # Reflections follow the model's text, so there it is the sizing that is actuated.
            with _as_sizing_starts(wiring) as program:
                program.assign(actuator, absorptance_of(layer, kind))
            layer.Solar_Absorptance = str(absorptance)


@contextmanager
def _as_coats_go_on(wiring: Wiring) -> Iterator[Program]:
    """The Erl that runs as each run period starts or, if this is no retrofit, each environment."""
    # Sizing runs have no BeginNewEnvironment, and neither has the trial step of a run period that
    # EnergyPlus takes before its last sizing.
    program = wiring.program(NEW_ENVIRONMENT if wiring.retrofit else STEP_START)
    conditions = [wiring.in_run_period] if wiring.retrofit else [WARMING_UP, STARTS_DAY]
    with program.when(*conditions, shared=True):
        yield program


@contextmanager
def _as_sizing_starts(wiring: Wiring) -> Iterator[Program]:
    program = wiring.program(STEP_START)
    with program.when(WARMING_UP, STARTS_DAY, f"{wiring.in_run_period} == 0", shared=True):
        yield program


def _material_actuator(wiring: Wiring, variable: str, layer: str, kind: str) -> str:
    return wiring.actuator(variable, layer, "Material", f"Surface Property {kind} Absorptance")


def _swap(wiring: Wiring, coated: dict[str, IdfObject]) -> None:
    """Give each of these faces its coated construction."""
    indices = {}
    for number, name in enumerate(dict.fromkeys(copy.Name for copy in coated.values()), 1):
        indices[name] = f"skysink_coat_{number}"
        wiring.model.add(f"{EMS}:ConstructionIndexVariable", indices[name], name)
    with _as_coats_go_on(wiring) as program:
        for number, (name, copy) in enumerate(coated.items(), 1):
            variable = f"skysink_state_{number}"
            wiring.actuator(variable, name, "Surface", "Construction State")
            program.assign(variable, program.symbol(indices[copy.Name]))


def _refresh(wiring: Wiring, lasting: bool, in_sizing: bool) -> None:
    """Have EnergyPlus read every surface's absorptances again, and get them right.

    It does so only while some material is being actuated. It then takes those of the concrete that
    it makes for F-factor floors and C-factor walls as 0, unless they are actuated too.

    Parameters
    ----------
    lasting : Whether a coat's own layer is actuated, so that this goes on after warm-up.
    in_sizing : Whether a retrofit actuates a layer in the sizing periods too.
    """
    model = wiring.model
    unused = model.add("Material:NoMass", f"{PREFIX}Refresh", "Smooth", 1).Name
    values = {_material_actuator(wiring, "skysink_refresh", unused, "Solar"): 0.5}
    if any(entry.kind in _FACTOR_CONSTRUCTIONS for entry in model.entries):
        for kind, value in DEFAULT_ABSORPTANCES.items():
            values[_material_actuator(wiring, f"skysink_slab_{kind}", "~FC_Concrete", kind)] = value
    for moment in (_as_coats_go_on, *[_as_sizing_starts] * in_sizing):
        with moment(wiring) as program:
            for actuator, value in values.items():
                program.assign(actuator, value)
    if not lasting:
        # A swap needs two such steps, and more would slow the run.
        program = wiring.program(ZONE_REPORTING)
        with program.when(STARTS_DAY, f"{WARMING_UP} == 0", shared=True):
            for actuator in values:
                program.assign(actuator, program.symbol("Null"))
