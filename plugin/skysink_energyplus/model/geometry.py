"""The area, the tilt and the place of a model's surfaces, as EnergyPlus works them out."""

from collections import defaultdict
from collections.abc import Iterator
from math import acos, cos, degrees, dist, hypot, radians, sin
from typing import NamedTuple

from skysink_energyplus.model.idf import IdfObject, Model, number_in, same

_Point = tuple[float, float, float]
_DEFAULT_TILTS = {"wall": 90.0, "floor": 180.0}
_ORIGIN = ("Direction_of_Relative_North", "X_Origin", "Y_Origin", "Z_Origin")


class Shape(NamedTuple):
    """One copy of a surface with its openings: area [m²], perimeter [m] and tilt [°]."""

    area: float
    perimeter: float
    tilt: float


class Geometry:
    """The rules by which a model's numbers become shapes."""

    def __init__(self, model: Model) -> None:
        rules = model.objects("GlobalGeometryRules")
        self._is_clockwise = any(same(rule.Vertex_Entry_Direction, "Clockwise") for rule in rules)
        is_relative = any(same(rule.Coordinate_System, "Relative") for rule in rules)
        self._copies: dict[str, float] = defaultdict(lambda: 1.0)
        self._origins: dict[str, list[float]] = defaultdict(lambda: [0.0] * 4)
        for zone in model.objects("Zone"):
            if is_relative:
                self._origins[zone.Name.casefold()] = [number_in(zone[name]) for name in _ORIGIN]
            self._copies[zone.Name.casefold()] = number_in(zone.Multiplier, 1.0)
        for group in model.objects("ZoneGroup"):
            for listed in model.where("ZoneList", "Name", group.Zone_List_Name):
                for name in listed.obj[2:]:
                    self._copies[name.casefold()] *= number_in(group.Zone_List_Multiplier, 1.0)
        self._frame_widths = {
            frame.Name.casefold(): number_in(frame.Frame_Width)
            for frame in model.objects("WindowProperty:FrameAndDivider")
        }

    def copies(self, zone: str) -> float:
        """How many of a zone the building has, by its own multiplier and its group's."""
        return self._copies[zone.casefold()]

    def shape(self, surface: IdfObject, type_: str) -> Shape:
        """Measure a surface of any kind. An opening with no vertices gets no tilt of its own."""
        if "Surface_Area" in surface.objls:
            return Shape(number_in(surface.Surface_Area), 0.0, 90.0)
        if "Number_of_Vertices" in surface.objls:
            return _polygon(self._vertices(surface), type_)
        length = number_in(surface.Length)
        height = number_in(surface["Height" if "Height" in surface.objls else "Width"])
        stated = surface.Tilt_Angle if "Tilt_Angle" in surface.objls else ""
        tilt = number_in(stated, _DEFAULT_TILTS.get(type_, 0.0))
        return Shape(length * height, 2.0 * (length + height), tilt)

    def opening(self, surface: IdfObject) -> tuple[int, float]:
        """How many there are of a window or a door, and the area [m²] of each one's frame."""
        # EnergyPlus 25.2 takes neither from the wall for an opening that has no vertices.
        if "Number_of_Vertices" not in surface.objls:
            return 1, 0.0
        width = self._frame_widths.get(surface.Frame_and_Divider_Name.casefold(), 0.0)
        frame = width * (self.shape(surface, "window").perimeter + 4.0 * width)
        return max(int(number_in(surface.Multiplier, 1.0)), 1), frame

    def placed(self, surface: IdfObject, type_: str, zone: str) -> tuple[list[_Point], _Point]:
        """A surface's vertices and its outward unit normal, on the building's axes.

        One that is given with no vertices gets none, and a normal of no length.
        """
        turn, east, north, up = self._origins[zone.casefold()]
        along, across = cos(radians(turn)), sin(radians(turn))
        given = self._vertices(surface) if "Number_of_Vertices" in surface.objls else []
        points = [
            (east + x * along + y * across, north + y * along - x * across, up + z)
            for x, y, z in given
        ]
        x, y, z = _normal(points, type_)
        length = hypot(x, y, z) or 1.0
        return points, (x / length, y / length, z / length)

    def _vertices(self, surface: IdfObject) -> list[_Point]:
        first = surface.objls.index("Number_of_Vertices") + 1
        numbers = [number_in(text) for text in surface.obj[first:] if text]
        points = list(zip(numbers[::3], numbers[1::3], numbers[2::3], strict=False))
        points = points[: int(number_in(surface.Number_of_Vertices, len(points))) or None]
        return points[::-1] if self._is_clockwise else points


def _polygon(points: list[_Point], type_: str) -> Shape:
    normal, perimeter = _normal(points, type_), sum(dist(*edge) for edge in _edges(points))
    length = hypot(*normal)
    return Shape(length / 2.0, perimeter, degrees(acos(normal[2] / length)) if length else 0.0)


def _normal(points: list[_Point], type_: str) -> _Point:
    """By Newell's method: its length is twice the area."""
    east = north = up = 0.0
    for (x, y, z), (next_x, next_y, next_z) in _edges(points):
        east += (y - next_y) * (z + next_z)
        north += (z - next_z) * (x + next_x)
        up += (x - next_x) * (y + next_y)
    # EnergyPlus turns over a roof that faces down, and a floor that faces up.
    is_turned = {"roof": up < 0.0, "floor": up > 0.0}.get(type_, False)
    return (-east, -north, -up) if is_turned else (east, north, up)


def _edges(points: list[_Point]) -> Iterator[tuple[_Point, _Point]]:
    return zip(points, points[1:] + points[:1], strict=True)
