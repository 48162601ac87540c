"""Pick the surfaces that the user asked for, and check that each can take its spectrum."""

import difflib
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from skysink.errors import InputError, bad_input, note
from skysink.surfaces.surface import Surface, states_of
from skysink_energyplus.model import obstacles
from skysink_energyplus.model.faces import Face, cladding, extent, list_faces
from skysink_energyplus.model.idf import Model
from skysink_energyplus.model.reach import some
from skysink_energyplus.model.source import Source

_ROUNDING = 0.005  # of a solar absorptance, as `skysink inspect` prints it


class CoatedFace(NamedTuple):
    """A surface of the model, and the spectrum that it is to have.

    Attributes
    ----------
    enclosed : Whether the plugin reaches it by its surroundings, and not by a source term.
    """

    face: Face
    surface: Surface
    enclosed: bool


def choose(
    source: Source,
    faces: list[Face],
    by_name: Mapping[str, Surface],
    by_type: Mapping[str, Surface],
) -> list[CoatedFace]:
    """Match names and types to surfaces. A name wins over a type, and over an earlier name."""
    radiators = _named(source, faces, by_name)
    named = {radiator.face.name for radiator in radiators}
    for type_, surface in by_type.items():
        radiators += _of_type(source, faces, type_, surface, named)
    if len(by_type) == 1:
        _note_misnamed(faces, next(iter(by_type)), named)
    model = source.model
    coated = [radiator.face for radiator in radiators]
    for reason, covered in _by_reason(coated, lambda face: obstacles.covered_by(model, face)):
        note(f"take care with {listed(covered)}: {reason}.")
    sunlit = [f.name for f, s, _ in radiators if f.is_glazed and s.solar_absorptance is not None]
    if sunlit:
        note(
            f"A solar absorptance is not applied to glazing, so {some(sunlit)} will take only the "
            "longwave spectrum. To change the sunshine too, change the window's materials."
        )
    return radiators


def found_in(copy: Source, radiators: list[CoatedFace]) -> list[CoatedFace]:
    """The same radiators in a copy of their model."""
    faces = {face.name: face for face in list_faces(copy.model)}
    return [radiator._replace(face=faces[radiator.face.name]) for radiator in radiators]


def coat_suffices(model: Model, face: Face, surface: Surface) -> bool:
    """Whether the spectrum is flat and the face can take it as it is, so that nothing is added."""
    is_flat = not surface.switch and np.ptp(surface.spectrum.emittance) == 0.0
    return bool(is_flat) and obstacles.kept_emissivity(model, face) is None


def refusal(model: Model, face: Face, reason: str) -> InputError:
    """The error for a surface that cannot be a radiator."""
    return model.fault(face.object, f"'{face.name}' cannot be a radiator: {reason}.")


def _named(source: Source, faces: list[Face], wanted: Mapping[str, Surface]) -> list[CoatedFace]:
    """The radiators that were asked for by name. Each must be able to take its surface."""
    model = source.model
    winners = {face.name: (name, face) for name in wanted for face in _match(model, faces, name)}
    if idle := set(wanted) - {name for name, _ in winners.values()}:
        raise InputError(
            f"Later radiators take every surface that '{min(idle)}' matches. Put it last, or "
            "leave it out."
        )
    for name, face in winners.values():
        if reason := _obstacle(source, face, wanted[name]):
            raise refusal(model, face, reason)
    for name in wanted:
        taken = [face for winner, face in winners.values() if winner == name]
        types = {face.type for face in taken}
        if types - {"roof", "window"} and ("roof" in types or "roof" in name.casefold()):
            note(f"'{name}' coats {_extent(taken)}. To coat roofs alone, give --roofs.")
    return [_radiator(source, face, wanted[name]) for name, face in winners.values()]


def _of_type(
    source: Source, faces: list[Face], type_: str, surface: Surface, named: set[str]
) -> list[CoatedFace]:
    """The outdoor surfaces of a type that can take a surface. A note names the others."""
    model, option = source.model, f"--{type_}s"
    envelope = [face for face in faces if face.outdoors or cladding(model, face)]
    candidates = [face for face in envelope if face.type == type_ and face.name not in named]
    if not candidates:
        if any(face.type == type_ for face in envelope):
            raise InputError(f"--radiator takes every {type_}, so leave out {option}.")
        alike = _alike(faces, type_)
        hint = f" By their tilt, you may mean {listed(alike)}." if alike else ""
        cause = f"no {type_} faces outdoors, so {option} has nothing to coat.{hint}"
        raise bad_input(model.place, f"{cause} Name surfaces with --radiator.")
    refused = _by_reason(candidates, lambda face: _obstacle(source, face, surface))
    left_out = {face.name for _, group in refused for face in group}
    able = [face for face in candidates if face.name not in left_out]
    if not able:
        reason, (first, *_) = refused[0]
        cause = f"no {type_} can take {option}. '{first.name}' cannot be a radiator: {reason}."
        raise model.fault(first.object, cause)
    for reason, group in refused:
        note(f"{option} leaves out {listed(group)}: {reason}.")
    for reason, group in _by_reason(able, lambda face: face.misnamed):
        note(f"{option} goes by type, so it also coats {listed(group)}: {reason}.")
    return [_radiator(source, face, surface) for face in able]


def _alike(faces: list[Face], type_: str) -> list[Face]:
    """The flat walls that a user may take for roofs, or the steep roofs for walls."""
    others = [face for face in faces if face.outdoors and face.type != type_]
    return [face for face in others if face.misnamed and face.tilt <= 90.0]


def _note_misnamed(faces: list[Face], type_: str, named: set[str]) -> None:
    missed = [face for face in _alike(faces, type_) if face.name not in named]
    for reason, group in _by_reason(missed, lambda face: face.misnamed):
        note(
            f"--{type_}s goes by type, so it leaves out {listed(group)}: {reason}. To coat it, "
            "name it with --radiator."
        )


def _by_reason(
    faces: Iterable[Face], reason_for: Callable[[Face], str | None]
) -> list[tuple[str, list[Face]]]:
    """Group the faces that have a reason by that reason."""
    groups = defaultdict(list)
    for face in faces:
        if reason := reason_for(face):
            groups[reason].append(face)
    return list(groups.items())


def _extent(faces: list[Face]) -> str:
    return extent([face.type for face in faces], [face.area for face in faces])


def listed(faces: list[Face]) -> str:
    """Their count, their area and a few of their names."""
    return f"{_extent(faces)} ({some([face.name for face in faces])})"


def _obstacle(source: Source, face: Face, surface: Surface) -> str | None:
    """Say why a face cannot take this surface, and the way out."""
    model = source.model
    if face.is_glazed and surface.switch:
        return (
            "it is glazed, and its optics cannot follow a switching coating. Model that as a "
            "WindowMaterial:GlazingGroup:Thermochromic"
        )
    if reason := obstacles.obstacle(model, face):
        return reason
    if reason := obstacles.solar_obstacle(model, face):
        least = obstacles.own_solar_absorptance(model, face) - _ROUNDING
        given = [state.solar_absorptance for state in states_of(surface)]
        if any(solar is not None and solar < least for solar in given):
            return reason
    if coat_suffices(model, face, surface):
        return None
    return obstacles.closed_route(model, face, source.version)


def _radiator(source: Source, face: Face, surface: Surface) -> CoatedFace:
    is_open = not obstacles.closed_route(source.model, face, source.version)
    return CoatedFace(face, surface, obstacles.is_enclosed(source.model, face) and is_open)


def _match(model: Model, faces: list[Face], name: str) -> list[Face]:
    pattern = re.compile(".*".join(map(re.escape, re.split(r"\*+", name.strip().casefold()))))
    matched = [
        face
        for face in faces
        if any(label and pattern.fullmatch(label.casefold()) for label in _names(face))
    ]
    if not matched:
        raise _no_match(model, faces, name)
    outdoor = [face for face in matched if face.outdoors]
    if not outdoor:
        raise refusal(model, matched[0], str(obstacles.obstacle(model, matched[0])))
    # Few who write * mean to paint over the windows.
    suited = [face for face in outdoor if not face.is_glazed] or outdoor
    if len(suited) < len(matched):
        taken = {face.name for face in suited}
        hint = " To coat glazing, name it on its own." if len(suited) < len(outdoor) else ""
        note(
            f"'{name}' also matches glazed or indoor surfaces, which stay as they are: "
            f"{some([face.name for face in matched if face.name not in taken])}.{hint}"
        )
    return suited


def _names(face: Face) -> tuple[str, str, str]:
    return face.name, face.construction, face.layer


def _no_match(model: Model, faces: list[Face], name: str) -> InputError:
    able = [face for face in faces if face.outdoors]
    names = {label.casefold(): label for face in able for label in _names(face)}
    if close := difflib.get_close_matches(name.casefold(), names, cutoff=0.7):
        hint = f"Did you mean {some([names[label] for label in close])}?"
    else:
        roofs = [face.name for face in able if face.type == "roof"]
        hint = (
            f"Its roofs are {some(roofs)}, which --roofs takes."
            if roofs
            else "It has no outdoor roof."
        )
        hint += " 'skysink inspect' lists its surfaces."
    return bad_input(
        model.place, f"'{name}' matches no surface, construction in use or outside layer. {hint}"
    )
