"""Which surfaces reflect sunshine onto others, where a model follows reflections.

EnergyPlus takes those reflectances once, from the model's text. It misses what EMS or a plugin
does to a surface later.
"""

import numpy as np

from skysink_energyplus.model.faces import Face, is_sunlit, list_faces
from skysink_energyplus.model.geometry import Geometry
from skysink_energyplus.model.idf import Model
from skysink_energyplus.model.obstacles import SOLAR_EQUIPMENT

_IN_FRONT = 0.02  # m, beyond the rounding of the vertices of surfaces in one plane


def reflectors(model: Model, candidates: list[Face]) -> list[Face]:
    """The candidates that may light another surface, or solar equipment.

    Two surfaces can see each other only if each has a corner in front of the other. What stands
    between them is not looked at, and a surface with no vertices is taken to see all.
    """
    settings = (building.Solar_Distribution.casefold() for building in model.objects("Building"))
    if not candidates or not any(name.endswith("withreflections") for name in settings):
        return []
    faces = list_faces(model)
    names = {face.name.casefold() for face in faces}
    if any(unit.Surface_Name.casefold() not in names for unit in model.objects(*SOLAR_EQUIPMENT)):
        return candidates
    geometry = Geometry(model)
    # An opening lies in its wall, which stands for it.
    lit = [
        _Plane(geometry, face)
        for face in faces
        if face.outdoors and not face.is_opening and is_sunlit(model, face)
    ]

    def lights_another(face: Face) -> bool:
        own = _Plane(geometry, face)
        others = (plane for plane in lit if plane.name != face.name)
        return any(own.faces(other) and other.faces(own) for other in others)

    return list(filter(lights_another, candidates))


class _Plane:
    def __init__(self, geometry: Geometry, face: Face) -> None:
        self.name = face.name
        points, normal = geometry.placed(face.object, face.type, face.zone)
        self.corners, self._normal = np.reshape(points, (-1, 3)), np.array(normal)
        self._reach = (self.corners @ self._normal).max(initial=-np.inf) + _IN_FRONT

    def faces(self, other: "_Plane") -> bool:
        """Whether any of the other may lie in front of this."""
        return not len(other.corners) or bool((other.corners @ self._normal).max() > self._reach)
