"""Models as users have them: each is merged, or refused with the reason."""

import json
import re
import subprocess
from io import StringIO

import pytest
from eppy.modeleditor import IDF
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.harness import engine_file
from benchmarks.prototypes import check_prototype
from skysink.errors import InputError
from skysink_energyplus import compare, model_files, prepare, run
from skysink_energyplus.model.fields import FIELDS, FILE_FIELDS
from skysink_energyplus.model.idf import Model
from tests.energyplus.support import SOURCE, outputs, read_eso, run_stock, short_office
from tests.marks import long

IDEAL = {"Roof": "ideal"}
TRANSFER = "SurfaceProperty:HeatTransferAlgorithm"
MOIST = "CombinedHeatAndMoistureFiniteElement"
CONVECTION = "SurfaceProperty:ConvectionCoefficients"
ROOF = """BuildingSurface:Detailed, Roof, Roof, Metal deck, Office, , Outdoors, , SunExposed, WindExposed, , 4,
  0, 8, 3,  0, 0, 3,  12, 0, 3,  12, 8, 3;"""  # noqa: E501


@pytest.fixture(scope="module")
def plain(phoenix, tmp_path_factory):
    """The office's figures with an ideal roof, which every other spelling of it must give."""
    folder = tmp_path_factory.mktemp("plain")
    (folder / "office.idf").write_text(short_office())
    return pytest.approx(
        run(folder / "office.idf", phoenix, folder / "out", radiators=IDEAL).summary, abs=0.02
    )


@pytest.mark.parametrize(
    "roof",
    [
        ROOF.replace("BuildingSurface:Detailed, Roof,", "roofceiling:detailed,"),
        "Roof, Roof, Metal deck, Office, , 180, 0, 0, 0, 3, 12, 8;",
    ],
    ids=["RoofCeiling:Detailed", "Roof"],
)
def test_older_surface_objects(office, phoenix, out, plain, roof):
    assert run(office("", (ROOF, roof)), phoenix, out, radiators=IDEAL).summary == plain


@pytest.mark.parametrize("name", ["ROOF", "metal DECK", "white*", "*oo*f"])
def test_a_name_is_of_a_surface_a_construction_or_a_material(office, phoenix, out, cli, name):
    done = cli(
        "prepare", office(), "-w", phoenix, "-d", out, "--radiator", f"{name}=ideal", "--json"
    )
    assert done.json["radiators"] == {"Roof": "ideal"}


def test_a_pattern_takes_doors_and_leaves_glazing_and_indoor_surfaces(office, phoenix, out):
    door = "Door, Way in, Light wall, East wall, 1, 2, 0.1, 1, 2;"
    with pytest.warns(match="stay as they are: 'Floor', 'South window', 'North window'"):
        result = run(
            office(door + outputs(SOURCE)), phoenix, out, radiators={"*": "ideal", "Roof": "black"}
        )
    assert len(result.radiators) == 6
    assert result.radiators["Roof"] == "black"
    assert result.warnings == 0
    assert read_eso(out)["WAY IN", SOURCE].mean() < -1


def test_epjson(office, phoenix, payload, tmp_path, out, plain):
    subprocess.run([payload / "energyplus", "--convert-only", office()], cwd=tmp_path, check=True)
    assert "Building" in json.loads((tmp_path / "office.epJSON").read_text())
    assert run(tmp_path / "office.epJSON", phoenix, out, radiators=IDEAL).summary == plain


def test_hvac_templates_are_expanded_so_that_the_folder_runs_as_it_is(
    office, phoenix, stock, out, plain
):
    model = office(
        "HVACTemplate:Thermostat, T, , 20, , 25; HVACTemplate:Zone:IdealLoadsAirSystem, Office, T;"
    )
    model.write_text(
        re.sub(r"(?m)^(ZoneHVAC|ZoneControl|ThermostatSetpoint).*", "", model.read_text())
    )
    result = run(model, phoenix, out, radiators=IDEAL)
    assert (result.summary, result.warnings) == (plain, 0)
    assert run_stock(stock, out)[0] == 0


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1", "utf-8-sig", "utf-16"])
def test_accents_spaces_encodings_and_relative_paths(office, phoenix, tmp_path, plain, encoding):
    schedule = (
        r"Schedule:File, Always, Any number, ..\données\présence.csv, 1, 0, 8760, Comma, No, 60;"
    )
    changes = (
        ("Schedule:Constant, Always, Any number, 1;", schedule),
        ("Detailed, Roof,", "Detailed, Toit d'été [2],"),
    )
    model = office("", *changes, name="mes modèles/bâtiment 1.idf", encoding=encoding)
    (tmp_path / "données").mkdir()
    (tmp_path / "données/présence.csv").write_text("1\n" * 8760)
    assert model_files(model) == [tmp_path / "données/présence.csv"]
    result = run(model, phoenix, tmp_path / "résultats été", radiators={"TOIT D'ÉTÉ [2]": "ideal"})
    assert (result.summary, result.warnings) == (plain, 0)
    assert "Skysink Net Longwave Gain Toit d'été (2)" in result.hourly


def test_an_eppy_model_comes_back_as_a_new_one(office, phoenix, payload, out, plain):
    class Users(IDF):
        iddname = str(payload / "Energy+.idd")

    model = Users(str(office()))
    before = model.idfstr()
    prepared = prepare(model, phoenix, out, radiators=IDEAL)
    assert isinstance(prepared, Users)
    assert prepared.idfobjects["PythonPlugin:Instance"][0].Name == "Skysink"
    assert (prepared.idfname, prepared.epw) == (str(out / "in.idf"), str(out / "in.epw"))
    assert model.idfstr() == before
    assert IDF.iddname is None
    assert run(Users(StringIO(before)), phoenix, out, radiators=IDEAL).summary == plain


def test_solar_absorptance_is_the_surfaces_if_it_has_one_and_else_the_models(office, phoenix, out):
    prepare(office(), phoenix, out, radiators={"Roof": "white-paint", "South wall": "ideal"})
    materials = Model((out / "in.idf").read_text(), "").objects("Material")
    solar = {
        layer.Name: float(layer.Solar_Absorptance) for layer in materials if "skysink" in layer.Name
    }
    assert solar == {"White steel skysink 1": 0.2, "Render skysink 2": 0.5}


@pytest.mark.parametrize(
    "extra",
    [
        "OutputControl:Files, No, No, No;",
        "Output:Meter, Heating:EnergyTransfer, Hourly; Output:Meter, Cooling:*, Timestep;",
        "Output:Variable, *, Surface Outside Face Temperature, Hourly, Office hours;",
        "Output:Variable, *, Surface Outside Face Temperature, Hourly;",
        "SurfaceProperty:LocalEnvironment, Here, Roof, , , Air; OutdoorAir:Node, Air, 3;",
        "SurfaceProperty:HeatBalanceSourceTerm, Roof, Zero; Schedule:Constant, Zero, , 0;",
        f"{TRANSFER}:Construction, Own, ConductionTransferFunction, Metal deck;",
        """EnergyManagementSystem:ProgramCallingManager, Own,
             BeginZoneTimestepAfterInitHeatBalance, Idle;
           EnergyManagementSystem:Program, Idle, SET x = 1;""",
    ],
)
def test_the_models_own_objects_are_merged(office, phoenix, out, plain, extra):
    assert run(office(extra), phoenix, out, radiators=IDEAL).summary == plain


def test_a_shared_construction_keeps_its_heat_source_and_its_algorithm(office, phoenix, out):
    extra = f"""{TRANSFER}:MultipleSurface, All, AllExteriorWalls, ConductionFiniteDifference;
        {TRANSFER}:Construction, Own, ConductionTransferFunction, Light wall;
        ConstructionProperty:InternalHeatSource, Tubes, Light wall, 1, 1, 1, 0.15, 0;"""
    run(
        office(extra + "Output:Surfaces:List, Details;", ("7, 3, ,", "7, 1, ,")),
        phoenix,
        out,
        radiators={"East wall": "ideal"},
    )
    copies = Model((out / "in.idf").read_text(), "").objects(
        "ConstructionProperty:InternalHeatSource"
    )
    assert [copy.Construction_Name for copy in copies] == ["Light wall", "Light wall skysink 1"]
    assert re.search(
        "(?m)^HeatTransfer Surface,EAST WALL,Wall,,CTF", (out / "eplusout.eio").read_text()
    )


@pytest.mark.parametrize(
    ("extra", "reason"),
    [
        (f"HeatBalanceAlgorithm, {MOIST};", "MoistureFiniteElement"),
        (f"{TRANSFER}, roof, {MOIST};", "MoistureFiniteElement"),
        (f"{TRANSFER}:MultipleSurface, A, AllExteriorRoofs, {MOIST};", "MoistureFiniteElement"),
        (f"{TRANSFER}:SurfaceList, A, {MOIST}, Floor, Roof;", "MoistureFiniteElement"),
        (f"{TRANSFER}:Construction, A, {MOIST}, Metal deck;", "MoistureFiniteElement"),
        ("SurfaceConvectionAlgorithm:Outside, SimpleCombined;", "SimpleCombined"),
        (f"{CONVECTION}, Roof, Inside, TARP, , , , Outside, SimpleCombined;", "SimpleCombined"),
        (f"{CONVECTION}:MultipleSurface, AllExteriorSurfaces, Outside, SimpleCombined;", "Simple"),
        (
            "SurfaceProperty:LocalEnvironment, Here, Roof, , Towers;"
            "SurfaceProperty:SurroundingSurfaces, Towers, , Always;",
            "own sky temperature",
        ),
        ("MaterialProperty:VariableAbsorptance, A, White steel, Scheduled;", "VariableAbsorptance"),
        ("EnergyManagementSystem:Actuator, swap, Roof, Surface, Construction State;", "'swap'"),
    ],
)
def test_a_roof_that_energyplus_would_ignore_is_refused_by_name(
    office, phoenix, out, extra, reason
):
    with pytest.raises(InputError, match=rf"office.idf, line \d+: 'Roof' cannot be .*{reason}"):
        prepare(office(extra), phoenix, out, radiators=IDEAL)
    assert not out.exists()


@pytest.mark.parametrize(
    ("radiators", "message"),
    [
        ({"Slab": "ideal"}, "'Floor' cannot be a radiator: it does not face outdoors"),
        ({"Rooof": "ideal"}, "'Rooof' matches no surface.*Did you mean 'Roof'"),
        ({"Plasterboard": "ideal"}, "or outside layer. Its roofs are 'Roof'"),
        ({"Roof": "ideal", "Metal deck": "black"}, "take every surface that 'Roof' matches"),
    ],
)
def test_a_name_that_gives_no_radiator_is_refused(office, phoenix, out, radiators, message):
    with pytest.raises(InputError, match=message):
        prepare(office(), phoenix, out, radiators=radiators)


@pytest.mark.parametrize(
    ("extra", "change", "message"),
    [
        ("", ("25.2", "8.9"), "for EnergyPlus 8.9, and skysink reads 9.0 or later"),
        ("Parametric:FileNameSuffix, A, b;", ("", ""), r"line \d+: .*ParametricPreprocessor"),
        ("Zone, Unfinished", ("", ""), r"line \d+: this object has no closing semicolon"),
        ("##include other.idf", ("", ""), "EP-Macro"),
        ("Schedule:File, A, , gone.csv, 1, 0;", ("", ""), "reads 'gone.csv', which is not there"),
        ("", ("Building, Small", "Biulding, Small"), "no Building object"),
    ],
)
def test_a_model_that_cannot_run_is_told_so_at_once(office, phoenix, out, extra, change, message):
    with pytest.raises(InputError, match=message):
        run(office(extra, change), phoenix, out, energyplus="embedded")
    assert not out.exists()


def test_a_model_that_was_prepared_before_is_refused(office, phoenix, tmp_path, out):
    with pytest.raises(InputError, match="already prepared this model"):
        run(prepare(office(), phoenix, out), phoenix, tmp_path / "again")


def test_our_fields_are_where_the_real_idd_has_them(payload):
    idd = (payload / "Energy+.idd").read_text("latin-1")
    blocks = re.split(r"(?m)^([A-Z][\w:]+),\s*$", idd)
    real = {
        kind: re.findall(r"\\field (.*\S)", text)
        for kind, text in zip(blocks[1::2], blocks[2::2], strict=True)
    }
    for kind, names in FIELDS.items():
        assert real[kind][: len(names)] == names
    is_file = re.compile(r"(^| )File Name$")
    files = {
        kind: i
        for kind, names in real.items()
        for i, name in enumerate(names, 1)
        if is_file.search(name)
    }
    assert files == FILE_FIELDS


def test_what_is_not_changed_is_written_back_as_it_came():
    text = engine_file("model", "RefBldgSmallOffice").read_text("latin-1")
    assert Model(text, "office").text() == text


WORDS = ["Zone", "Material", "Roof", "Version", "Other", ",", ",", ";", "!", "\n", " ", "é", "1.50"]


@given(st.lists(st.sampled_from(WORDS), max_size=30).map("".join))
def test_any_text_is_kept_whole_or_refused(text):
    try:
        assert Model(text, "model").text() == text
    except InputError as error:
        assert "no closing semicolon" in str(error)


@pytest.mark.parametrize(
    "name",
    [
        "RefBldgWarehouse",
        *map(long, ("ASHRAE901_RestaurantFastFood", "RefBldgSmallOffice")),
    ],
)
def test_a_doe_prototype_runs_with_a_selective_roof(name, tmp_path):
    results = check_prototype(engine_file("model", name), tmp_path).results
    assert results["skysink"].severe_errors <= results["baseline"].severe_errors
    assert (
        results["skysink"].summary["temp_roof_min"] != results["baseline"].summary["temp_roof_min"]
    )


@pytest.mark.parametrize(("period", "hours"), [("07-01:07-07", 168), long("year", 8760)])
def test_the_doe_small_office_runs_with_no_new_warning(tmy3, out, period, hours):
    model, options = engine_file("model", "ASHRAE901_OfficeSmall"), {"period": period}
    results = compare(
        model, tmy3("Denver"), out, radiators={"Attic_roof*": "ideal"}, **options
    ).results

    def warnings(result):
        text = (result.directory / "eplusout.err").read_text()
        return {
            re.sub(r"[-\d.]+", "", line) for line in re.findall(r"\*\* (?:Warning|Severe).*", text)
        }

    assert len(results["skysink"].hourly) == hours
    assert len(results["skysink"].radiators) == 4
    assert warnings(results["skysink"]) <= warnings(results["baseline"])
