import os
import re

import pytest

pytestmark = pytest.mark.usefixtures("folder")
WORKSHOP = "examples/workshop.json"


def test_help_has_examples_and_version_a_number(run):
    assert "Examples:" in run("--help").stdout
    assert re.fullmatch(r"wattpace \d+\.\d+\.\d+\n", run("--version").stdout)


@pytest.mark.parametrize("command", ["solve", "check", "convert", "frontier"])
def test_the_manual_names_every_flag(run, root, command):
    flags = set(re.findall(r"--[a-z-]+", run(command, "--help").stdout))
    assert flags <= set(re.findall(r"--[a-z-]+", (root / "docs/cli.md").read_text()))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "give a command"),
        (["solve"], "PROBLEM is required"),
        (["solve", WORKSHOP, "--fast"], "--fast"),
        (["solve", "missing.json"], "missing.json"),
        (["solve", WORKSHOP, "--epsilon", "0"], '"epsilon": "0" is not a number above 0'),
        (["solve", WORKSHOP, "--time-limit", "-1"], '"time_limit": "-1" is not'),
        (["solve", WORKSHOP, "--gap", "nan"], '"gap": "nan" is not'),
        (["solve", WORKSHOP, "--threads", "2.5"], "a whole number"),
        (["solve", WORKSHOP, "--algorithm", "best"], "one of auto|saias"),
        (["solve", WORKSHOP, "--column", "work"], "of the form work=pi"),
        (["solve", WORKSHOP, "-o", "plan.pdf"], ".json .csv .xlsx .html .svg"),
        (["solve", WORKSHOP, "-o", "nowhere/plan.csv"], "nowhere"),
        (["solve", WORKSHOP, WORKSHOP, "-o", "plan.html"], ".jsonl"),
        (["check", "-", "-"], "only one file can be standard input"),
        (["frontier", WORKSHOP, "--max-slowdown", "5%", "--energy-budget", "9"], "give only one"),
        (["frontier", WORKSHOP, "--max-slowdown", "5"], "5%"),
        (["frontier", WORKSHOP, "--plan", "plan.csv"], "--plan needs"),
    ],
)
def test_bad_usage_exits_2_and_says_why(run, arguments, message):
    done = run(*arguments, status=2)
    assert message in done.stderr
    assert done.stdout == ""


def test_an_input_is_never_written_over(run, folder):
    before = (folder / WORKSHOP).read_bytes()
    os.symlink(WORKSHOP, "link.json")
    run("solve", WORKSHOP, "-o", "link.json", status=2)
    run("solve", WORKSHOP, "--tariff", "examples/week-prices.csv", "-o", "examples/week-prices.csv", status=2)
    assert (folder / WORKSHOP).read_bytes() == before


def test_a_full_disk_exits_3(run):
    with open("/dev/full", "w") as full:
        assert "standard output" in run("solve", WORKSHOP, stdout=full, status=3).stderr
