"""What `coilsim check` accepts, and what it says of the rest."""
import json

import jsonschema
import pytest
import yaml

from simulator import ROOT, generic, run

GOOD = """\
# Füllstand
version: 1
plcs:
  - name: Süd
    profile: wecon-lx5v
    tags:
      level: {at: D10, type: float32}
"""


def errors_of(path):
    return run("check", path.name, status=1, cwd=path.parent).stderr.splitlines()


@pytest.mark.parametrize("content", [
    GOOD.encode("utf-8-sig"), GOOD.encode("utf-16"), GOOD.encode("utf-16-be"), GOOD.encode("cp1252"),
    GOOD.replace("\n", "\r\n").encode(), GOOD.replace("\n", "\r").encode(), GOOD.rstrip().encode(),
    "# Уровень\n".encode("cp1251") + GOOD.encode(), f"---\n{GOOD}---\n".encode(),
    json.dumps(yaml.safe_load(GOOD), indent="\t").encode(), GOOD + "    description:\ndescription:\n",
])
def test_a_file_as_users_save_it_gives_the_same_result(file_of, content):
    assert run("map", file_of(content)).stdout == run("map", file_of(GOOD, "clean.yaml")).stdout


def test_all_errors_come_at_once_each_with_its_place_value_and_remedy(file_of):
    lines = errors_of(file_of("""\
version: 1
plcs:
  - name: a
    profile: wecon-lx5v
    prot: 502
    unit: 300
    map:
      holding: {0: D0-D9, 5: D20-D29}
    memory: {D0: 70000, D1: 1, D1: 2}
    program:
      - {when: X8, do: BDC D0 D1}
"""))
    expected = [("5:5", '"prot"', "port"), ("6:11", '"300"', "1 to 247"), ("8:30", "overlap", "D0-D9"),
                ("9:18", '"70000"', "65535"), ("9:32", '"D1" is repeated', "Keep one"),
                ("11:16", "X8", "Did you mean X10?"), ("11:24", "BDC", "BCD")]
    assert len(lines) == len(expected), lines
    for line, (place, value, remedy) in zip(lines, expected):
        assert line.startswith(f"plant.yaml:{place}: ") and value in line and remedy in line


def alias_bomb():
    levels = "".join(f"  - &a{i + 1} [{', '.join([f'*a{i}'] * 10)}]\n" for i in range(30))
    return "templates:\n  - &a0 x\n" + levels


@pytest.mark.parametrize("content, message", [
    ("", "is empty"),
    ("version: 2\nnews: 1", "Upgrade coilsim"),
    ("plcs: []", '"version"'),
    ("version: 1\nplcs:\n\t- name: a", "tab"),
    (GOOD.replace("version: ", "version:\u00A0"), "no-break space"),
    (GOOD + "---\n" + GOOD, "second document"),
    (GOOD + "    program: [{when: !M0, do: INC D0}]", "`not`"),
    (GOOD + "  - {name: Süd, profile: generic}", "already a PLC"),
    (GOOD + "    unit: 1\n  - {name: b, profile: generic, unit: 1}", "another unit"),
    (GOOD + "    count: 248", "Set `port`"),
    (GOOD + "    port: 0\n    count: 10001", "10000"),
    (GOOD + "    port: 65535\n    count: 2", "past port 65535"),
    (GOOD + "    options: {font: {}}", "first_char"),
    (GOOD + "    program: [{when: M0, after: 500, do: INC D0}]", "500ms"),
    (GOOD + "tests: [{name: t, steps: [{expect: {levle: 1}}]}]", "Did you mean level?"),
    (GOOD + "#" * (4 << 20), "4 MiB"),
    ("a: " + "[" * 100_000, "nested"),
    ("- " * 100_000, "nested"),
    ("a: &a [*a]", "alias"),
    (GOOD + f"    program: [&r {{do: [{'INC D0, ' * 64}]}}{', *r' * 14_000}]", "passes the limit"),
    (GOOD + "    memory: {" + "".join(f"Q{i}: 1, " for i in range(1500)) + "}", "stopped after 1000 errors"),
    (alias_bomb(), "aliases expanded"),
    (b"PK\x03\x04", "workbook"),
    (GOOD.encode("utf-16")[:-1], "cut short"),
    (GOOD.replace("Süd", '"a\\e[31m"'), "control character"),
], ids=lambda value: ascii(value)[-30:])
def test_refusals(file_of, content, message):
    assert message in "\n".join(errors_of(file_of(content)))


def test_anchors_and_merges_work(file_of):
    path = file_of("{version: 1, templates: [&t {profile: generic, count: 2}],"
                   " plcs: [{<<: *t, name: a}, {<<: *t, name: b, count: 1}]}")
    assert "ok, 3 PLCs" in run("check", path).stdout


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    assert "Did you mean demo?" in run("check", "dmeo", status=1).stderr
    assert f"{tmp_path}: Is a directory" in run("check", tmp_path, status=1).stderr


@pytest.fixture(scope="module")
def schema():
    document = json.loads(run("show", "schema").stdout)
    jsonschema.Draft7Validator.check_schema(document)
    return jsonschema.Draft7Validator(document)


@pytest.mark.parametrize("path", sorted((ROOT / "scenarios").glob("*.yaml")), ids=lambda path: path.name)
def test_the_schema_accepts_each_shipped_scenario(schema, path):
    schema.validate(yaml.safe_load(path.read_text()))


@pytest.mark.parametrize("scenario", [
    {"version": 1}, generic({"version": 2}), generic(unit=0), generic(unit=248), generic(port=65536),
    generic(count=0), generic(profile="none"), generic(colour="red"), generic(scan=10), generic(unmapped="one"),
    generic(quirks={"max_registers": 126}), generic(program=[{"when": "CO0"}]), generic(memory={"HR0": []}),
    generic(displays=[{"name": "d", "type": "text"}]), generic(tags={"t": {"at": "HR0", "type": "double"}}),
    generic({"faults": [{"kind": "drop", "probability": 1.5}]}), generic({"tests": [{"name": "t", "steps": []}]}),
])
def test_the_schema_and_the_loader_refuse_alike(schema, file_of, scenario):
    assert not schema.is_valid(scenario)
    assert errors_of(file_of(json.dumps(scenario)))
