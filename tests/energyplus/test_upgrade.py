"""Models of other versions, in the real engines."""

import json
import re
import subprocess
import sys
import warnings

import pytest

from benchmarks.models import difference, simulate
from skysink.errors import InputError
from skysink_energyplus import compare, prepare, run
from skysink_energyplus.engine import search
from skysink_energyplus.model.idf import Model
from skysink_energyplus.model.source import load
from skysink_energyplus.model.upgrade.carry import carry
from tests.energyplus.support import read_eso, run_stock, short_office
from tests.marks import long

IDEAL = {"Roof": "ideal"}


def old_office(version, extra=""):
    """The short office as it would have been written for a version."""
    changes = [("25.2", version)]
    if search.parse_version(version) < (9, 6):
        changes += [
            ("Office, , Outdoors", "Office, Outdoors"),
            ("Office, , Ground", "Office, Ground"),
        ]
    if search.parse_version(version) < (9, 3):
        changes += [("UpperLeftCorner, Counterclockwise", "ULC, CCW")]
    return short_office(extra, *changes)


@pytest.fixture
def write(tmp_path):
    def save(text, name="old.idf"):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return save


@pytest.fixture(scope="module")
def plain(phoenix, tmp_path_factory):
    folder = tmp_path_factory.mktemp("plain")
    (folder / "office.idf").write_text(short_office())
    summary = run(folder / "office.idf", phoenix, folder / "out", radiators=IDEAL).summary
    return pytest.approx(summary, rel=1e-6)


def version_in(folder):
    return Model((folder / "in.idf").read_text("utf-8"), "").objects("Version")[0].obj[1]


def test_every_case_of_a_comparison_has_the_same_upgrade(write, phoenix, out, plain):
    model = write(old_office("9.0.1"))
    before = model.read_bytes()
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        results = compare(model, phoenix, out, radiators=IDEAL).results
    assert results["skysink"].summary == plain
    assert (
        sum("9.0, so a copy was upgraded to 25.2" in str(warning.message) for warning in notes) == 1
    )
    (listed,) = {
        (result.directory / "upgrade.txt").read_text("utf-8") for result in results.values()
    }
    assert (
        "GlobalGeometryRules, line 8: Vertex Entry Direction was 'CCW', and is 'Counter" in listed
    )
    assert "BuildingSurface:Detailed, 6 objects: new: Space Name." in listed
    assert "! Name, roughness, thickness" in (out / "in.idf").read_text("utf-8")
    assert model.read_bytes() == before


@pytest.mark.parametrize("version", ["24.1.0", "26.1", "27.1"])
def test_a_model_that_fits_the_engine_gives_the_same_result(office, phoenix, out, plain, version):
    assert run(office("", ("25.2", version)), phoenix, out, radiators=IDEAL).summary == plain
    assert version_in(out) == "25.2"


def test_templates_of_an_old_model_are_expanded_after_its_upgrade(write, phoenix, out, plain):
    text = old_office(
        "9.1",
        "HVACTemplate:Thermostat, T, , 20, , 25; HVACTemplate:Zone:IdealLoadsAirSystem, Office, T;",
    )
    model = write(re.sub(r"(?m)^(ZoneHVAC|ZoneControl|ThermostatSetpoint).*", "", text))
    assert run(model, phoenix, out, radiators=IDEAL).summary == plain


def test_an_old_eppy_model_is_upgraded(write, phoenix, out, plain):
    from eppy import resources
    from eppy.modeleditor import IDF

    class Users(IDF):
        iddname = f"{resources.__path__[0]}/iddfiles/Energy+V9_2_0.idd"

    model = Users(str(write(old_office("9.2"))))
    assert run(model, phoenix, out, radiators=IDEAL).summary == plain
    with pytest.raises(InputError, match="IDD of its own version"):
        prepare(model, phoenix, out)


def test_old_tables_give_their_own_values(write, phoenix, out):
    # The outputs are 10x, x + 10y, and x + 10y + 100z, all out of order.
    tables = f"""
    Table:OneIndependentVariable, One, , LinearInterpolationOfTable, , , , , , , 2,
      3, 30,  1, 10,  2, 20;
    Table:TwoIndependentVariables, Two, , LinearInterpolationOfTable, , , , , , , , , , , ,
      2, 3, 32,  1, 1, 11,  1, 3, 31,  2, 1, 12,  1, 2, 21,  2, 2, 22;
    Table:MultiVariableLookup, Three, LinearInterpolationOfTable, , , , , Ascending, Descending,
      {"," * 22} 3,  2, 3, 2,  1, 2,  1, 2, 3,  1, 2,
      1,  131, 132,  121, 122,  111, 112,
      2,  231, 232,  221, 222,  211, 212;
    EnergyManagementSystem:ProgramCallingManager, Each, BeginTimestepBeforePredictor, Look;
    EnergyManagementSystem:GlobalVariable, v1, v2, v3;
    EnergyManagementSystem:Program, Look, SET v1 = @CurveValue t1 1.5,
      SET v2 = @CurveValue t2 1.5 2.2, SET v3 = @CurveValue t3 1.5 2.2 1.1;
    """
    for index, name in enumerate(["One", "Two", "Three"], 1):
        tables += f"""EnergyManagementSystem:CurveOrTableIndexVariable, t{index}, {name};
        EnergyManagementSystem:OutputVariable, {name}, v{index}, Averaged, ZoneTimestep;
        Output:Variable, *, {name}, Timestep;"""
    run(write(old_office("9.1", tables)), phoenix, out, period="07-01:07-01")
    read = read_eso(out)
    values = [read["EMS", name][-1] for name in ("One", "Two", "Three")]
    assert values == pytest.approx([15 / 2, 23.5, 133.5])


def test_direct_air_behind_a_list_of_nodes_and_a_duct_gets_its_inlet(write):
    duct = "AirflowNetwork:Distribution"
    extra = f"""AirTerminal:SingleDuct:Uncontrolled, Direct, , Inlet, 0.5;
        AirLoopHVAC:ZoneSplitter, Splitter, In, Inlets;  NodeList, Inlets, Other, inlet;
        {duct}:Node, Register, Inlet, Other, 3;
        {duct}:Linkage, Link, Trunk, Register, Pipe, Office;
        {duct}:Component:Duct, Pipe, 9, 0.4, 0.13;"""
    model = load(write(old_office("9.2", extra)), "embedded").model
    rows = {",".join(model.fields(entry)).removeprefix(f"{duct}:") for entry in model.entries}
    terminal = "AirTerminal:SingleDuct:ConstantVolume:NoReheat"
    assert rows >= {
        f"{terminal},Direct,,Inlet ATInlet,Inlet,0.5",
        f"ZoneHVAC:AirDistributionUnit,Direct ADU,Inlet,{terminal},Direct",
        "AirLoopHVAC:ZoneSplitter,Splitter,In,Inlets ATInlet",
        "NodeList,Inlets,Other,inlet",
        "NodeList,Inlets ATInlet,Other,Inlet ATInlet",
        "Node,Register ATInlet,Inlet ATInlet,Other,3",
        "Linkage,Link,Trunk,Register ATInlet,Pipe,Office",
        "Linkage,Link ATInlet,Register ATInlet,Register,Link ATInlet Duct,Office",
        "Component:Duct,Link ATInlet Duct,0.0001,0.4,0.13,,0,1e-7,1e-7",
    }


@pytest.mark.parametrize(
    ("version", "extra", "message"),
    [
        (
            "9.2",
            "OtherEquipment, Tap, Water, Office, Always, EquipmentLevel, 9;",
            "OtherEquipment 'Tap' cannot be carried to .* its Fuel Type cannot be 'Water'",
        ),
        (
            "9.0",
            "FaultModel:PressureSensorOffset:OutdoorAir, Drift;",
            "'Drift' cannot be carried to EnergyPlus 9.1: that version has no such kind",
        ),
        ("9.3", "PythonPlugin:Instance, Own, No, own, Own;", "'Own' .* for the API of 9.3"),
        (
            "9.1",
            f"Table:TwoIndependentVariables, T{',' * 14} 1, 1, 5, 2, 2, 6;",
            "'T' .* do not fill a grid",
        ),
        ("9.1", f"Table:MultiVariableLookup, T{',' * 30} 1, 1e9, 4;", "'T' .* fewer values"),
        ("9.2", "OutputControl:Files, Yes;", "says that it is for 9.2, .* no such kind of object"),
        (
            "26.2",
            "Material, Foil, Smooth, 0.001, 200, 2700, 900, 0.9, 0.3, 0.3, 0.05;",
            "'Foil' .* no field for its Thermal Absorptance Inside Face, '0.05'. .*EnergyPlus 26.2",
        ),
        ("9.0", "Schedule:File, A, , gone.csv, 1, 0;", "Schedule:File reads 'gone.csv'"),
    ],
)
def test_a_refusal_names_the_users_own_line(write, phoenix, out, version, extra, message):
    text = old_office(version, extra)
    with pytest.raises(InputError, match=rf"old.idf, line {text.count(chr(10))}: .*{message}"):
        run(write(text), phoenix, out)
    assert not out.exists()


@pytest.mark.parametrize(
    ("stated", "message"),
    [
        ("", r"no Version object, .* It fits 9.0, 9.1, 9.2: say"),
        ("Version, 9.6;", r"says that it is for 9.6, .* It fits 9.0, 9.1, 9.2: say"),
        ("Version, 10.0;", "there is no EnergyPlus 10.0"),
    ],
)
def test_a_version_is_never_guessed(write, phoenix, out, stated, message):
    with pytest.raises(InputError, match=message):
        run(write(old_office("9.2").replace("Version, 9.2;", stated)), phoenix, out)


def test_a_model_with_no_version_runs_if_it_fits(office, phoenix, out, plain):
    assert run(office("", ("Version, 25.2;", "")), phoenix, out, radiators=IDEAL).summary == plain


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"Zone": {"A; Output:Meter": {}}}, "cannot be written in an IDF"),
        (
            {"Zone": {"A": {"hieght": 3}}},
            "Zone 'A' does not fit EnergyPlus 9.5: there is no field h",
        ),
        ({"Zone": {"A": {"volume": [3]}}}, "its volume"),
        ({"NodeList": {"A": {"nodes": 3}}}, "must be a list"),
        ({"Zone": 3}, "not valid epJSON"),
        ({"Space": {}}, "9.5 has no Space"),
    ],
)
def test_an_old_epjson_is_refused_by_object_and_field(write, fields, message):
    document = {"Version": {"1": {"version_identifier": "9.5"}}, "Building": {"B": {}}, **fields}
    with pytest.raises(InputError, match=message):
        load(write(json.dumps(document), "old.epJSON"), None)


def test_with_no_engine_an_old_model_is_prepared_for_the_usual_one(
    write, phoenix, stock, out, monkeypatch
):
    assert search.find_engine("embedded", None, "").version == search.USUAL
    monkeypatch.setattr(search, "embedded_root", lambda: None)
    prepare(write(old_office("9.0")), phoenix, out, radiators=IDEAL)
    assert version_in(out) == "25.2"
    assert run_stock(stock, out)[0] == 0


def test_a_supported_version_is_prepared_as_it_is_unless_an_engine_is_named(office, phoenix, out):
    model = office("", ("25.2", "24.1"))
    with pytest.warns(match="prepared for its own EnergyPlus 24.1"):
        prepare(model, phoenix, out)
    assert (version_in(out), (out / "upgrade.txt").exists()) == ("24.1", False)
    prepare(model, phoenix, out, energyplus="embedded")
    assert (version_in(out), (out / "upgrade.txt").exists()) == ("25.2", True)


@pytest.mark.parametrize("version", ["9.0", "25.2"])
def test_a_model_is_carried_to_the_users_own_engine(write, phoenix, oldest, out, plain, version):
    result = run(write(old_office(version)), phoenix, out, radiators=IDEAL, energyplus=oldest)
    assert version_in(out) == "23.1"
    assert result.summary["cooling"] == pytest.approx(plain.expected["cooling"], rel=0.01)


def test_an_installed_engine_of_the_models_version_comes_first(oldest, monkeypatch):
    monkeypatch.setattr(search, "_installed", lambda: [search._library(oldest)])
    monkeypatch.setattr(search, "_has_plugin_host", lambda engine: True)
    asked = [(9, 6), (23, 1), (24, 1), (25, 2), (26, 1)]
    found = [search.nearest_engine(None, version).version for version in asked]
    assert found == [(23, 1), (23, 1), (25, 2), (25, 2), (25, 2)]


def test_a_model_of_the_engines_version_loads_no_schema(office):
    code = (
        "import sys; from skysink_energyplus.model.source import load; load(sys.argv[1], None); "
        "assert not {'idfkit', 'openstudio'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, office()], check=True)


@pytest.mark.parametrize(
    "name",
    [
        long("doe/OfficeSmall.idf"),
        "examples/23.1/5ZoneFanCoilDOASCool.epJSON",
    ],
)
def test_a_public_model_agrees_with_its_result_on_engine_23_1(data, oldest, name):
    new, old = (simulate(data / "models" / name, engine) for engine in ("embedded", oldest))
    assert new.summary["hvac_energy"] > 0
    assert difference(new, old) < 0.02


def test_a_model_comes_back_from_the_newest_version_as_it_went(data):
    model = load(
        data / "models/examples/22.2/Standard621SimplifiedProcedure_PIUterminal.epJSON", None
    ).model
    there = carry(model, search.USUAL, search.NEWEST_KNOWN).model
    back = carry(there, search.NEWEST_KNOWN, search.USUAL).model
    assert "Reheat Coil Air Inlet" not in there.text()
    assert back.plain_text().upper() == model.plain_text().upper()


def test_the_data_centre_is_the_same_from_its_first_version_and_its_last(data):
    folder = data / "models/datacentre"
    first, last = (
        simulate(folder / name, period="07-01:07-01") for name in ("9.2.idf", "22.2.idf")
    )
    assert first.summary["hvac_energy"] > 0
    assert difference(first, last) < 0.01
