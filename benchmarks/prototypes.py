"""Run each DOE prototype building with a selective roof: python -m benchmarks.prototypes

Each runs three days in the city that it was designed for, untouched and with skysink. The exit
status is 1 if any has more severe errors than before, or a new kind.
"""

import argparse
import re
import sys
import tempfile
import warnings
from pathlib import Path

from benchmarks.harness import engine_file
from skysink import SkysinkError, SkysinkWarning
from skysink_energyplus import compare
from skysink_energyplus.edits.period import set_period
from skysink_energyplus.engine.process import messages
from skysink_energyplus.model.faces import list_faces
from skysink_energyplus.model.idf import Model


def with_period(path, folder, period="year"):
    """Copy a model into a folder, to simulate these days and no design day."""
    model = Model(path.read_text("latin-1"), path.name)
    set_period(model, period, leap_weather=False)
    (folder / path.name).write_text(model.text(), "latin-1")
    return folder / path.name


def outdoor_surfaces(path, *types):
    """The names of a model's opaque outdoor surfaces, of some types or of all."""
    faces = list_faces(Model(path.read_text("latin-1"), path.name))
    opaque = [face for face in faces if face.outdoors and not face.is_glazed]
    return [face.name for face in opaque if face.type in types or not types]


def check_prototype(path, folder, month=1, warmup_days=None):
    text, model = path.read_text("latin-1"), folder / path.name
    if warmup_days:
        text, found = re.subn(r"\d+(?=, *!- Maximum Number of Warmup Days)", str(warmup_days), text)
        assert found == 1, path
    model.write_text(text, "latin-1")
    radiators = dict.fromkeys(outdoor_surfaces(model, "roof"), "ideal")
    weather = engine_file("weather", path.stem.rpartition("_")[2])
    options = {"energyplus": "embedded", "period": f"{month}-01:{month}-03"}
    return compare(model, weather, folder / "out", radiators=radiators, **options)


def kinds_of_severe_error(result):
    """The routines that reported one."""
    return set(re.findall(r"\*\* Severe +\*\* +(\w+)", messages(result.directory)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="run only models with one of these in the name")
    parser.add_argument(
        "--month", type=int, default=1, help="default: 1, where their own runs start"
    )
    parser.add_argument("--warmup-days", type=int, help="most warm-up days, for both runs")
    args = parser.parse_args()
    warnings.simplefilter("ignore", SkysinkWarning)
    print(
        "| model | radiators | warnings, untouched | ours | severe, untouched | ours | new kinds |"
    )
    print("| --- " * 7 + "|")
    failed = False
    for path in sorted(engine_file("model", "RefBldg").parent.glob("*.idf")):
        if args.parts and not any(part in path.name for part in args.parts):
            continue
        try:
            with tempfile.TemporaryDirectory() as folder:
                comparison = check_prototype(path, Path(folder), args.month, args.warmup_days)
                before, after = comparison.results.values()
                new = sorted(kinds_of_severe_error(after) - kinds_of_severe_error(before))
        except SkysinkError as error:
            failed = True
            print(f"| {path.stem} | {error} |", flush=True)
            continue
        failed |= bool(new) or after.severe_errors > before.severe_errors
        print(
            f"| {path.stem} | {len(after.radiators)} | {before.warnings} | {after.warnings} "
            f"| {before.severe_errors} | {after.severe_errors} | {', '.join(new)} |",
            flush=True,
        )
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
