"""Our objects as one text, for a user to append to the model in another tool."""

import textwrap

from skysink._version import __version__
from skysink.errors import note
from skysink_energyplus.edits.coating import has_green_roof
from skysink_energyplus.edits.environments import counts_environments
from skysink_energyplus.engine.search import OLDEST, spelt
from skysink_energyplus.model.fields import FIELDS
from skysink_energyplus.model.idf import IdfObject, written
from skysink_energyplus.model.source import Source

_WIDTH = 96


class Snapshot:
    """A model's objects before ours are added, from which the differences follow."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._model = model = source.model
        self._before = {id(known): (known, list(known.obj)) for known in model.objects(*FIELDS)}

    def added(self) -> list[IdfObject]:
        """The objects that are new."""
        return [known for known in self._model.objects(*FIELDS) if id(known) not in self._before]

    def changes(self) -> list[str]:
        """A sentence for each change to one of the model's own objects."""
        present = {id(known) for known in self._model.objects(*FIELDS)}
        sentences = []
        for key, (known, old) in self._before.items():
            kind, name, *_ = *old, ""
            which = f"the {kind} '{name}'" if name else f"the {kind} that has no name"
            if key not in present:
                sentences.append(f"Delete {which}.")
                continue
            for index, value in enumerate(known.obj):
                if value != "".join(old[index : index + 1]):
                    field = known.objls[index].replace("_", " ")
                    sentences.append(f"In {which}, set {field} to '{value}'.")
        return sentences


def pasted_text(snapshot: Snapshot, texts: list[str], weather_file: str, enclosed: bool) -> str:
    """The added objects, under comments that say what else the user must do.

    Parameters
    ----------
    texts : Added objects that are not in the model.
    enclosed : Whether a radiator is solved by finite differences.
    """
    source, changes = snapshot.source, snapshot.changes()
    if changes:
        note(
            f"{source.model.place}: pasting skysink's objects into it is not enough. "
            f"{' '.join(changes)} The prepared model has these changes."
        )
    kinds = {kind.upper(): labels for kind, labels in FIELDS.items()}
    objects = [
        written(added.obj[0], added.obj[1:], kinds[added.obj[0].upper()])
        for added in snapshot.added()
    ]
    body = "\n".join([*objects, *texts])
    # Honeybee takes only ASCII.
    name = source.path.name.encode("ascii", "replace").decode() if source.path else "the model"
    steps = [
        "Append all of this text to the model's IDF.",
        f"Use the weather file {weather_file} from this folder. EnergyPlus stops with any other.",
        *(changes or ["Change nothing in the model itself."]),
    ]
    paragraphs = [
        f"Objects that skysink {__version__} adds to {name}.",
        *(f"{number}. {step}" for number, step in enumerate(steps, 1)),
        "They name the model's surfaces and materials, and copy the constructions that they coat. "
        "After a change to any of those, or to a surface's tilt, take this text out and prepare "
        "the model again."
        + counts_environments(source)
        * " Do so too if you add or remove a sizing or run period.",
        "They need EnergyPlus 25.2 or later. With no warning, an older one gets a green roof, or a "
        "radiator with finite differences, wrong."
        if enclosed or has_green_roof(source.model)
        else f"They were tried on EnergyPlus {spelt(OLDEST)} and later, and need no upgrade.",
        *([] if body.isascii() else ["This text is in UTF-8, and the model must be too."]),
    ]
    comments = [f"! {line}" for text in paragraphs for line in textwrap.wrap(text, _WIDTH)]
    return "\n".join(["", *comments, "", body])
