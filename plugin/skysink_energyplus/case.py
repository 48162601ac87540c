"""A checked model with its weather and radiators, and the folder that it is written to."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from skysink._version import __version__
from skysink.errors import bad_input
from skysink.weather.table import Weather
from skysink_energyplus.edits import plant, weather_file, wiring
from skysink_energyplus.edits.coating import against_retrofit, check_green_roof, coat
from skysink_energyplus.edits.erl_radiators import add_erl_radiators, needs_plugin
from skysink_energyplus.edits.package import write_package
from skysink_energyplus.edits.panels import PanelArray
from skysink_energyplus.edits.paste import Snapshot, pasted_text
from skysink_energyplus.edits.plugin_radiators import connect_radiators
from skysink_energyplus.edits.radiators import CoatedFace, found_in
from skysink_energyplus.edits.reflections import note_reflections
from skysink_energyplus.edits.retrofit import (
    check_retrofit,
    is_sized,
    schedule_sky,
    sizes_by_weather_file,
)
from skysink_energyplus.edits.sky_outputs import add_sky_outputs
from skysink_energyplus.edits.weather_check import add_weather_check
from skysink_energyplus.model import dependencies
from skysink_energyplus.model.idf import Model
from skysink_energyplus.model.source import Source
from skysink_energyplus.results import hourly

MODEL_FILE, WEATHER_FILE = "in.idf", "in.epw"
UPGRADE_FILE, PASTE_FILE = "upgrade.txt", "paste.idf"

_README = f"""\
Prepared by skysink {__version__}. This folder can be moved, and needs no skysink to run:

    energyplus -w {WEATHER_FILE} {MODEL_FILE}

The sky was worked out for {WEATHER_FILE}, so the simulation stops if given other weather.
To change the weather or the building, prepare the original model again.
"""
_PASTING = f"""
{PASTE_FILE} holds just the objects that were added, to append to the original model in another
tool. Its first lines say how.
"""


@dataclass(eq=False)
class Case:
    """A checked model, its weather and its coolers. With no ``longwave`` it is the baseline.

    Attributes
    ----------
    roofs : The surfaces whose temperature is reported, if any.
    retrofit : Whether the equipment is sized as for the untouched model.
    no_plugin : Whether Erl does all the work.
    """

    source: Source
    weather: Weather
    roofs: list[str]
    sky_model: str = ""
    longwave: pd.Series | None = None
    radiators: list[CoatedFace] = field(default_factory=list)
    panels: list[PanelArray] = field(default_factory=list)
    retrofit: bool = False
    no_plugin: bool = False
    _epw: weather_file.WeatherFile = field(init=False, repr=False)

    @property
    def model(self) -> Model:
        return self.source.model

    @property
    def has_plugin(self) -> bool:
        """Whether the folder holds the Python plugin."""
        return self.longwave is not None and not self.no_plugin

    @property
    def radiator_names(self) -> dict[str, str]:
        """Each radiator's name in the model, and its surface's."""
        return {face.name: surface.name for face, surface, _ in self.radiators}

    def inputs(self) -> list[Path]:
        """Every file that is read. Ask before `write`, which redirects the model."""
        surfaces = [radiator.surface for radiator in self.radiators] + [
            a.design.surface for a in self.panels
        ]
        named = [
            self.source.path,
            self.weather.path,
            *(f for surface in surfaces for f in surface.files),
        ]
        return [*(path for path in named if path), *dependencies.list_files(self.source)]

    def check(self) -> None:
        """Refuse names like ours, and what the options cannot do, before anything is written."""
        model = self.model
        wiring.refuse_name_clashes(model)
        if self.no_plugin and self.panels:
            raise bad_input(
                model.place,
                f"the panels on '{self.panels[0].loop}' need the plugin. Leave out --no-plugin.",
            )
        for radiator in self.radiators:
            face = radiator.face
            if self.no_plugin and (reason := needs_plugin(radiator)):
                cause = f"'{face.name}' needs the plugin, as {reason}. Leave out --no-plugin."
                raise model.fault(face.object, cause)
            if self.retrofit and (reason := against_retrofit(model, face)):
                cause = f"'{face.name}' cannot be a radiator under --retrofit: {reason}."
                raise model.fault(face.object, cause)
        by_ems = self.retrofit or self.no_plugin
        if any(by_ems or radiator.surface.switch for radiator in self.radiators):
            check_green_roof(self.source)
        if self.retrofit:
            check_retrofit(model, bool(self.radiators or self.panels))
        resized = self.retrofit and is_sized(model)
        note_reflections(model, self.radiators, resized, self.no_plugin)

    def write(self, folder: Path) -> str:
        """Edit the model and fill a folder. Return the model's text for the embedded host."""
        folder.mkdir(exist_ok=True)
        model = self.model
        self._write_weather(folder, self.longwave)
        if self.source.changes:
            (folder / UPGRADE_FILE).write_text("\n".join([*self.source.changes, ""]), "utf-8")
        dependencies.gather(self.source, folder)
        # A radiator asks for its own temperature.
        hourly.request(model, [] if self.radiators else self.roofs)
        added = [] if self.longwave is None else self._add_objects(folder)
        text = "\n".join([model.text(), *added])
        has_coolers = bool(self.radiators or self.panels)
        instances = wiring.instances(has_coolers, len(self.panels)) if self.has_plugin else []
        (folder / MODEL_FILE).write_text("\n".join([text, *instances]), "utf-8")
        return text

    def uncovered(self) -> str | None:
        """After `write`, say why the weather does not cover the run periods, if it does not."""
        return self._epw.uncovered(self.model)

    def _write_weather(self, folder: Path, longwave: pd.Series | None) -> None:
        path = folder / WEATHER_FILE
        if longwave is None:
            weather_file.write_untouched(self.weather, path)
        else:
            weather_file.write_with_sky(self.weather, longwave, self.sky_model, path)
        self._epw = weather_file.WeatherFile(path)
        self._epw.fit_to_timestep(self.model)

    def _add_objects(self, folder: Path) -> list[str]:
        """Add the sky and the coolers. Return the text of the objects that the model lacks."""
        wiring.note_own_sky(self.model)
        # The text to paste must leave the model's own objects alone, so it is made on a copy.
        snapshot = Snapshot(self.source.copy()) if self.no_plugin else None
        wires, settings = self._wire(self.source, folder, by_swap=self.retrofit)
        to_paste = self._wire(snapshot.source, folder, by_swap=True)[0] if snapshot else None
        if self._schedules_sky:
            self._write_weather(folder, None)
        if snapshot and to_paste:
            for each in (wires, to_paste):
                add_weather_check(each, self._epw)
                each.finish()
            enclosed = any(radiator.enclosed for radiator in self.radiators)
            text = pasted_text(snapshot, to_paste.texts, WEATHER_FILE, enclosed)
            (folder / PASTE_FILE).write_text(text, "utf-8")
        else:
            settings |= wires.finish() | self._epw.fingerprint()
            write_package(folder / wiring.PACKAGE, settings)
        readme = _README + (_PASTING if self.no_plugin else "")
        (folder / "README-skysink.txt").write_text(readme, "utf-8")
        return wires.texts

    @property
    def _schedules_sky(self) -> bool:
        return self.retrofit and sizes_by_weather_file(self.model)

    def _wire(
        self, source: Source, folder: Path, by_swap: bool
    ) -> tuple[wiring.Wiring, dict[str, Any]]:
        """Put the sky and the coolers in the model or a copy. Also return the plugin's settings."""
        radiators = self.radiators if source is self.source else found_in(source, self.radiators)
        wiring.remove_own_sky(source.model)
        wires, settings = wiring.Wiring(source, self.retrofit), {}
        coated = coat(wires, radiators, by_swap)
        sky = add_sky_outputs(wires, self._epw.per_hour, self._epw.summer_months)
        if self.no_plugin:
            add_erl_radiators(wires, radiators, sky)
        else:
            settings["radiators"] = connect_radiators(wires, radiators, coated)
            settings["arrays"] = plant.connect_arrays(wires, self.panels, folder / WEATHER_FILE)
        if self._schedules_sky:
            schedule_sky(wires, self._epw)
        return wires, settings
