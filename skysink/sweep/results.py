"""A study's table: one row for each case."""

from collections.abc import Callable

import pandas as pd

from skysink.spelling import as_keywords
from skysink.sweep.cases import REFERENCES, Study, StudyCase
from skysink.sweep.settings import FORMAT
from skysink.sweep.tasks import Outcome

_CASE = ("site", "weather", "surface", "tilt", "building", "status", "error")
_SITE = ("latitude", "longitude", "sky_depression", "cool_sky_hours")
_SURFACE = ("emittance", "solar_absorptance", "hours")
_RADIATOR = (
    *("cooling_day", "cooling_night", "mean_cooling_power", "mean_depression"),
    *("greatest_depression", "hours_below_ambient", "hours_condensation"),
)
_LOADS = (
    *("heating", "cooling", "peak_heating", "peak_cooling"),
    *("temp_roof_mean", "temp_roof_min", "temp_roof_max"),
)
_BUILDING = (*_LOADS, *(f"baseline_{name}" for name in _LOADS), "cooling_saved", "heating_saved")
_RECORD = (
    *("model", "notes", "weather_sha256", "surface_sha256", "building_sha256", "case_sha256"),
    *("versions", "energyplus", "format"),
)
# Later columns follow the record, so that the first ones keep their places.
_PANEL = (
    *("area", "flow", "cooling_total", "mean_heat_rejected", "mean_temp_drop"),
    *("hours_running", "hours_freezing"),
)
_USE = (
    *("hvac_energy", "hvac_electricity", "electricity", "peak_electricity"),
    *("unmet_heating", "unmet_cooling", "temp_indoor_mean", "temp_indoor_max", "overheating_hours"),
    "chiller_electricity",
)
_WHOLE_SITE = (
    *("site_energy", "site_electricity", "site_gas", "site_district_heating"),
    *("site_district_cooling", "tower_water"),
)
_SAVINGS = ("cooling", "heating", "hvac_energy", "site_energy")
_LATER = (
    *_PANEL,
    *("dew", "hours_wet", *_USE, "panel_heat", "panel_hours", "panel_pumping"),
    *(f"baseline_{name}" for name in _USE),
    *(f"sky_only_{name}" for name in (*_LOADS, *_USE)),
    *("hvac_energy_saved", *(f"{name}_saved_same_sky" for name in _SAVINGS[:3])),
    *(f"{case}{name}" for case in ("", "baseline_", "sky_only_") for name in _WHOLE_SITE),
    *("site_energy_saved", "site_energy_saved_same_sky", "heating_total"),
)
_NUMBERS = {"tilt", *_SITE, *_SURFACE, *_RADIATOR, *_BUILDING, *_LATER}
COLUMNS = (
    *_CASE,
    *_SITE,
    *_SURFACE,
    *_RADIATOR,
    *_BUILDING,
    *_RECORD,
    "panel",
    "temp_inlet",
    *_LATER,
)


def result_table(study: Study, outcome_of: Callable[[str], Outcome]) -> pd.DataFrame:
    """Every study has the same columns. Those that do not apply to a case are empty."""
    # The same few texts fill most cells, so they are shared.
    texts: dict[str, str] = {}
    rows = (_row(study, case, outcome_of) for case in study.cases)
    cells = (
        [texts.setdefault(v, v) if isinstance(v, str) else v for v in map(row.get, COLUMNS)]
        for row in rows
    )
    kinds = {name: float if name in _NUMBERS else str for name in COLUMNS} | {"format": int}
    table = pd.DataFrame(cells, columns=list(COLUMNS))
    table = table.fillna({name: "" for name, kind in kinds.items() if kind is str}).astype(kinds)
    # A copy joins the columns' memory. Without it, pandas warns whoever adds a column.
    return table.copy()


def _row(study: Study, case: StudyCase, outcome_of: Callable[[str], Outcome]) -> Outcome:
    site, building, surface = case.site, case.building, case.surface
    assert surface is not None
    row: Outcome = {"error": case.error} if case.error else dict(outcome_of(case.key))
    if building and "error" not in row:
        others = {other.reference: outcome_of(other.key) for other in study.references(case)}
        row |= _against(row, others, building.options.get("retrofit", False))
    if panel := case.panel:
        inlet = panel.options["temp_inlet"]
        row |= {name: panel.options[name] for name in ("area", "flow")}
        row |= {
            "panel": panel.label,
            "temp_inlet": inlet if isinstance(inlet, str) else f"{inlet:g}",
        }
    if surface.surface:
        row["solar_absorptance"] = study.solar_absorptance(case, surface.surface)
        row["emittance"] = surface.surface.emittance
    return row | {
        "site": site.name or row.get("site", site.label),
        "weather": site.label,
        "surface": surface.label,
        "tilt": case.tilt,
        "building": building and building.label,
        "status": "failed" if "error" in row else "ok",
        "model": study.model,
        "notes": " ".join(filter(None, [*surface.notes, row.get("notes")])),
        "weather_sha256": site.sha256,
        "surface_sha256": surface.sha256,
        "building_sha256": building and building.sha256,
        "case_sha256": case.key,
        "format": FORMAT,
    }


def _against(cooled: Outcome, others: dict[str, Outcome], retrofit: bool) -> Outcome:
    """The figures of a building's `REFERENCES`, and the shares of them that its coolers save."""
    from skysink.sweep.building import resizing_notes

    row: Outcome = {}
    for reference, ending in zip(REFERENCES, ("saved", "saved_same_sky"), strict=True):
        other = others[reference]
        if "error" in other:
            return {"error": f"the {reference} run failed: {other['error']}"}
        row |= {f"{reference}_{name}": other.get(name) for name in (*_LOADS, *_USE, *_WHOLE_SITE)}
        is_idle = cooled["did_nothing"] and reference == "sky_only"
        for name in (name for name in _SAVINGS if other[name] > 0.0):
            row[f"{name}_{ending}"] = 0.0 if is_idle else 1.0 - cooled[name] / other[name]
    notes = map(as_keywords, resizing_notes(others["sky_only"], cooled, retrofit))
    return row | {"notes": " ".join([cooled["notes"], *notes]).strip()}
