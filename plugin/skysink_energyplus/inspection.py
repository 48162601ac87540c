"""What a model offers to a cooler: its outdoor surfaces and its loops."""

from math import nan
from typing import NamedTuple

import pandas as pd

from skysink.files.output import StrPath
from skysink_energyplus.model import loops, obstacles
from skysink_energyplus.model.faces import (
    MATERIALS,
    Face,
    absorptance_of,
    cladding,
    list_faces,
    material,
)
from skysink_energyplus.model.idf import IdfObject, Model
from skysink_energyplus.model.source import ModelSource, Source, load

_SURFACE_COLUMNS = (
    "name type construction outside_layer zone area tilt solar_absorptance thermal_absorptance "
    "obstacle caveat"
)
_LOOP_COLUMNS = "name use fluid equipment obstacle caveat"


class Inspection(NamedTuple):
    """What `inspect_model` finds. Both tables are indexed by the names in the model.

    Attributes
    ----------
    surfaces : pandas.DataFrame
        Each surface that faces outdoors, or a cladding outdoors. It has the ``type`` that the
        model gives it, its ``construction``, ``outside_layer`` and ``zone``, its ``area`` [m²]
        less openings and with multipliers, its ``tilt`` [°] and, if it is opaque, its
        ``solar_absorptance`` and ``thermal_absorptance``. ``obstacle`` says why it cannot be a
        radiator, and ``caveat`` what to know if it is made one. Each is empty if there is none.
    loops : pandas.DataFrame
        Each plant or condenser loop: its ``use``, its ``fluid``, the kinds of ``equipment`` on
        its supply side, and the ``obstacle`` and ``caveat`` for panels.
    """

    surfaces: pd.DataFrame
    loops: pd.DataFrame

    def __repr__(self) -> str:
        return f"<Inspection: {len(self.surfaces)} surfaces, {len(self.loops)} loops>"


def inspect_model(building: ModelSource, *, energyplus: StrPath | None = None) -> Inspection:
    """List the outdoor surfaces and the loops of a model, without simulating it.

    Parameters
    ----------
    building : path or eppy IDF
        An IDF, an epJSON or an OpenStudio .osm. It is not changed.
    energyplus : path or "embedded", optional
        The engine that would run it, whose version decides some obstacles.

    Returns
    -------
    Inspection
        The tables ``surfaces`` and ``loops``.
    """
    source = load(building, energyplus, lists_changes=False)
    model = source.model
    faces = [face for face in list_faces(model) if face.outdoors or cladding(model, face)]
    return Inspection(
        _table([_surface_row(source, face) for face in faces], _SURFACE_COLUMNS),
        _table([_loop_row(model, loop) for loop in loops.list_loops(model)], _LOOP_COLUMNS),
    )


def _table(rows: list[tuple[object, ...]], columns: str) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=columns.split()).set_index("name")


def _surface_row(source: Source, face: Face) -> tuple[object, ...]:
    model, solar, thermal = source.model, nan, nan
    if layer := material(model, face.layer, MATERIALS):
        solar, thermal = (absorptance_of(layer, kind) for kind in ("Solar", "Thermal"))
    obstacle = obstacles.obstacle(model, face) or ""
    limits = (
        obstacles.closed_route(model, face, source.version),
        obstacles.solar_obstacle(model, face),
        obstacles.covered_by(model, face),
        face.misnamed,
    )
    caveat = "" if obstacle else "; ".join(filter(None, limits))
    named = face.name, face.type, face.construction, face.layer, face.zone
    return *named, face.area, face.tilt, solar, thermal, obstacle, caveat


def _loop_row(model: Model, loop: IdfObject) -> tuple[object, ...]:
    kinds = list(dict.fromkeys(kind for kind, _ in loops.equipment(model, loop)))
    obstacle = loops.obstacle(model, loop) or ""
    caveat = loops.against_cooling(model, loop) or ""
    return loop.Name, loops.use(model, loop), loops.fluid(loop), kinds, obstacle, caveat
