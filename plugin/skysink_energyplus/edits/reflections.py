"""The coats whose reflected sunshine matters, which only an edit of the model brings in."""

from skysink.errors import note
from skysink.surfaces.surface import states_of
from skysink_energyplus.edits.layers import absorptances_of
from skysink_energyplus.edits.radiators import CoatedFace, listed
from skysink_energyplus.model.idf import Model
from skysink_energyplus.model.obstacles import own_solar_absorptance
from skysink_energyplus.model.reflection import reflectors


def note_reflections(model: Model, radiators: list[CoatedFace], sized: bool, pasted: bool) -> None:
    """Say what follows from EnergyPlus's taking reflectances from the model's text alone.

    Parameters
    ----------
    sized : Whether this is a retrofit of a model that is sized.
    pasted : Whether there is to be a text to paste.
    """
    wanted = [r for r in radiators if sized or pasted or r.surface.switch]
    found = reflecting(model, wanted)
    switching = [face for face, surface, _ in found if surface.switch]
    fixed = [face for face, surface, _ in found if not surface.switch]
    start = f"{model.place}: the model follows the sunshine that is reflected off"
    if switching:
        note(
            f"{start} {listed(switching)}, but EnergyPlus keeps one reflectance for that, whatever "
            "the coating's state. Doubt the solar gain of walls and windows that see it."
        )
    if fixed and sized:
        note(
            f"{start} {listed(fixed)}. EnergyPlus takes the coat's reflection in sizing too, so "
            "--retrofit may not keep the sizes of zones that see it. A comparison checks that."
        )
    if fixed and pasted:
        note(
            f"{start} {listed(fixed)}, which EMS cannot change. To paste with no other change, "
            "give the coat's solar absorptance to that material in your model, and prepare again."
        )


def reflecting(model: Model, radiators: list[CoatedFace]) -> list[CoatedFace]:
    """The radiators whose coat changes the sunshine that EnergyPlus reflects onto other things."""

    def changes_sunshine(radiator: CoatedFace) -> bool:
        given = {absorptances_of(state).get("Solar") for state in states_of(radiator.surface)}
        return bool(given - {None, round(own_solar_absorptance(model, radiator.face), 4)})

    changed = [r for r in radiators if not r.face.is_glazed and changes_sunshine(r)]
    found = reflectors(model, [radiator.face for radiator in changed])
    names = {face.name for face in found}
    return [radiator for radiator in changed if radiator.face.name in names]
