"""The published schemas say what the reader accepts and what the writers write."""

import copy
import json

import pytest
from check import check
from generate import generate
from jsonschema import Draft202012Validator

pytestmark = pytest.mark.usefixtures("folder")

FULL = {
    "$schema": "problem.schema.json",
    "format": 1,
    "name": "week",
    "note": "",
    "objective": "flow",
    "speeds": [1, 2],
    "beta": 2,
    "power": [1, 3],
    "energy_price": 0.5,
    "speed_changes": True,
    "machines": 2,
    "tariff": [{"from": 0, "price": -1}],
    "tariff_known_until": 99,
    "calendar": {"start": "2026-03-04T08:00", "time_unit": "hours", "time_zone": "Europe/Berlin"},
    "jobs": [
        {"id": "a", "work": 2, "weight": 3, "release": 1, "due": 4, "energy_coefficient": 2, "name": "", "note": ""},
        {"work": 1, "after": [], "energy_table": [1, None]},
        {"modes": [{"name": "eco", "duration": 1, "energy": 2}]},
    ],
}
# These make a rule across fields fail, which a schema cannot state.
BEYOND_A_SCHEMA = {("speeds", "null"), ("speeds", "{}"), ("from", "1.5")}


@pytest.fixture(scope="module")
def schemas(root):
    loaded = {name: json.loads((root / f"schemas/{name}.schema.json").read_text()) for name in ("problem", "result")}
    for schema in loaded.values():
        Draft202012Validator.check_schema(schema)
    return {name: Draft202012Validator(schema) for name, schema in loaded.items()}


def objects_in(problem):
    return [problem, problem["tariff"][0], *problem["jobs"], problem["jobs"][2]["modes"][0]]


def test_the_full_problem_has_every_field_of_the_schema(schemas):
    schema = schemas["problem"].schema
    assert set(FULL) == set(schema["properties"])
    assert set().union(*FULL["jobs"]) == set(schema["$defs"]["job"]["properties"])


@pytest.mark.parametrize("value", [None, -1, 1.5, True, {}], ids=json.dumps)
def test_the_reader_and_the_schema_agree_on_each_field(value, schemas, run, save):
    for place, original in enumerate(objects_in(FULL)):
        for key in [*original, "unknown"]:
            if (key, json.dumps(value)) in BEYOND_A_SCHEMA:
                continue
            problem = copy.deepcopy(FULL)
            objects_in(problem)[place][key] = value
            run("convert", save(problem), "-o", "out.json", status=0 if schemas["problem"].is_valid(problem) else 2)


@pytest.mark.parametrize(
    "problem",
    [
        FULL,
        {"jobs": []},
        {"speeds": [1, 3], "speed_changes": True, "jobs": [{"work": 12, "weight": 1000, "due": 8}]},
        generate("completion+release+prec+range", 8),
        generate("tardiness+table+machines+tariff", 8),
    ],
)
def test_what_is_written_follows_the_schemas(problem, schemas, run, save, folder):
    run("convert", save(problem), "-o", "out.json")
    schemas["problem"].validate(json.loads((folder / "out.json").read_text()))
    result = run.json("solve", "out.json", "--time-limit", 0.1, "--certificate", "-o", "plan.xlsx")
    schemas["result"].validate(result)
    assert run.json("check", "out.json", "plan.xlsx")["cost"] == pytest.approx(check(problem, result))
    schemas["result"].validate(run.json("solve", "out.json", "--algorithm", "saias"))
