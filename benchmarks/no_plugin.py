"""Hold --no-plugin against the plugin: python -m benchmarks.no_plugin [MODEL or PART ...]

With no argument, each DOE prototype runs three days of July in Phoenix, with every opaque roof
and wall coated: with the plugin, in Erl, and as the pasted text. The exit status is 1 if any
surface differs by over 0.1 K RMS, or the HVAC energy by over 0.1%.
"""

import argparse
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np

from benchmarks.harness import engine_file
from benchmarks.speed_energyplus import alone
from skysink import SkysinkError, SkysinkWarning, read_surface
from skysink_energyplus import inspect_model, run
from skysink_energyplus.edits.period import set_period
from skysink_energyplus.engine.search import EMBEDDED, find_engine
from skysink_energyplus.model.dependencies import gather
from skysink_energyplus.model.source import load
from tests.energyplus.support import FACE, read_eso, rms

COATS = {
    "roof": read_surface("pdms").with_solar_absorptance(0.05),
    "wall": read_surface("ideal").with_solar_absorptance(0.2),
}


def worst(folder, reference):
    """The greatest RMS difference of a surface's temperature. [K]"""
    ours, theirs = (read_eso(place, "Hourly") for place in (folder, reference))
    return max(rms(ours[key] - theirs[key]) for key in theirs if key[1] == FACE)


def run_pasted(model, prepared, folder, period):
    """Run the model, upgraded and expanded, with the text after it. False if that is not enough."""
    text = (prepared / "paste.idf").read_text("utf-8")
    if "Change nothing in the model itself." not in text:
        return False
    source = load(model, EMBEDDED)
    set_period(source.model, period, leap_weather=False)
    folder.mkdir()
    gather(source, folder)
    # The text leaves it to the user's tool to choose the output files.
    for control in source.model.objects("OutputControl:Files"):
        source.model.remove(control)
    (folder / "in.idf").write_text(source.model.text() + text, "utf-8")
    engine = find_engine(EMBEDDED, None, "").command
    alone([*engine, "-w", prepared / "in.epw", "in.idf"], folder)
    return True


def differences(model, folder, **options):
    """The count of radiators; against the plugin, `worst` and the energy's [%]; the text's."""
    weather = engine_file("weather", "Phoenix")
    types = set(inspect_model(model, energyplus=EMBEDDED).surfaces["type"])
    coats = {f"{type_}s": coat for type_, coat in COATS.items() if type_ in types}
    plugin, erl = (
        run(model, weather, folder / way, no_plugin=way == "erl", **coats, **options)
        for way in ("plugin", "erl")
    )
    if erl.severe_errors > plugin.severe_errors:
        raise SkysinkError("Erl brings new severe errors.")
    energies = [result.summary["hvac_energy"] for result in (erl, plugin)]
    energy, pasted = 100.0 * np.ptp(energies) / max(energies[1], 1e-9), np.nan
    if run_pasted(model, erl.directory, folder / "pasted", options["period"]):
        pasted = worst(folder / "pasted", erl.directory)
    return len(erl.radiators), worst(erl.directory, plugin.directory), energy, pasted


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", help="files, or parts of the prototypes' names")
    parser.add_argument("--period", default="07-01:07-03")
    parser.add_argument("--retrofit", action="store_true")
    args = parser.parse_args()
    warnings.simplefilter("ignore", SkysinkWarning)
    prototypes = engine_file("model", "RefBldg").parent
    models = [
        path
        for name in args.models or [".idf"]
        for path in ([Path(name)] if Path(name).is_file() else sorted(prototypes.glob(f"*{name}*")))
    ]
    options = {"period": args.period, "retrofit": args.retrofit, "energyplus": EMBEDDED}
    print("| model | radiators | worst surface, K RMS | HVAC energy, % | pasted text, K RMS |")
    print("| --- " * 5 + "|")
    failed = False
    for model in models:
        try:
            with tempfile.TemporaryDirectory() as folder:
                count, surface, energy, pasted = differences(model, Path(folder), **options)
        except SkysinkError as error:
            failed = True
            print(f"| {model.stem} | {error} |", flush=True)
            continue
        failed |= surface > 0.1 or energy > 0.1 or pasted > 0.1
        text = "needs a change to the model" if np.isnan(pasted) else f"{pasted:.1e}"
        print(f"| {model.stem} | {count} | {surface:.3f} | {energy:.3f} | {text} |", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
