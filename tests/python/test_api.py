import json
import os
import pickle
import signal
import threading

import numpy as np
import pandas as pd
import pytest
import wattpace
from generate import generate
from wattpace import Job, Mode, Problem, SpeedRange, _core

pytestmark = pytest.mark.usefixtures("folder")
WORKSHOP = "examples/workshop.json"
PAIR = {"speeds": [1, 2], "jobs": [{"id": "a", "work": 2, "weight": 10}, {"id": "b", "work": 3}]}
ENDLESS = {"gap": 0, "time_limit": 200}


def timeless(result):
    return result | {"seconds": 0, "lp": result.get("lp", {}) | {"seconds": 0}}


@pytest.mark.parametrize("family", ["tardiness+prec", "completion+release+range", "tardiness+machines+tariff"])
def test_python_and_the_command_give_the_same_result(run, save, family):
    problem = generate(family, 60)
    ours = wattpace.solve(problem, seed=3, threads=2, iterations=4, certificate=True).to_dict()
    theirs = run.json("solve", save(problem), "--seed", 3, "--threads", 2, "--iterations", 4, "--certificate")
    assert timeless(ours) == timeless(theirs)


def test_a_problem_a_dict_a_path_and_a_dataframe_agree(save, folder):
    frame = pd.DataFrame({"work": [2, 3], "weight": [10, None]}, index=["a", "b"])
    typed = Problem([Job("a", 2, weight=10), Job("b", np.int64(3))], speeds=np.array([1, 2]))
    results = [wattpace.solve(form) for form in (typed, PAIR, folder / save(PAIR))]
    for result in [*results, wattpace.solve(frame, speeds=(1, 2))]:
        assert (result.status, result.cost) == ("optimal", 25)
        assert [(entry.id, entry["speed"]) for entry in result.schedule] == [("a", 2), ("b", 1)]


def test_read_gives_a_problem_that_solves_the_same():
    flags = {"machines": 4, "speeds": SpeedRange(0.8, 1.2), "tariff": "examples/week-prices.csv"}
    problem = wattpace.read("examples/week.csv", **flags)
    assert problem.jobs[1].after == ["gear-1"]
    assert wattpace.read(problem) == problem
    assert (
        wattpace.solve(problem, iterations=1).schedule
        == wattpace.solve("examples/week.csv", iterations=1, **flags).schedule
    )


def test_dataframes_go_in_and_come_out():
    noon = pd.Timestamp("2026-05-11 12:00", tz="Europe/Berlin")
    jobs = pd.DataFrame({"job": ["=1+1", "b"], "duration": pd.to_timedelta(["90min", "1h"]), "after": [[], ["=1+1"]]})
    prices = pd.Series(0.125, pd.date_range(noon, periods=24, freq="h"), name="price")
    options = {"tariff": prices, "start": noon, "time_zone": "Europe/Berlin"}
    result = wattpace.solve(jobs, **options)
    frame = result.to_dataframe()
    assert list(frame.id) == ["=1+1", "b"]
    assert list(frame.start_date) == [noon, noon + pd.Timedelta("90min")]
    assert wattpace.check(jobs, frame, **options).cost == result.cost == 4


def test_the_jobs_of_a_problem_survive_a_dataframe():
    jobs = [Job("a", 1.234, energy_table=[1, None]), Job("b", modes=[Mode(2, 3, "eco")], after=["a"])]
    problem = Problem(jobs, speeds=[1, 2])
    assert wattpace.read(problem.to_dataframe(), speeds=[1, 2]) == wattpace.read(problem)


def test_an_energy_function_is_any_callable():
    def energy(speed):
        return {1: 9, 2: 1, 3: 7}[speed]

    forms = Problem([Job(work=6, energy_function=energy)]), pd.DataFrame({"work": [6], "energy_function": [energy]})
    for form in forms:
        result = wattpace.solve(form, speeds=[1, 2, 3])
        assert (result.cost, result.schedule[0].speed) == (4, 2)
        assert pickle.loads(pickle.dumps(result)) == result


def test_an_exception_in_a_callable_comes_through():
    with pytest.raises(ZeroDivisionError):
        wattpace.solve({"speeds": [1], "jobs": [{"work": 1, "energy_function": lambda speed: speed / 0}]})
    with pytest.raises(ZeroDivisionError):
        wattpace.solve(generate("tardiness", 100), on_progress=lambda progress: progress.cost / 0)


def test_errors_are_ordinary_and_have_the_commands_words(run, save):
    path = save({"jobs": [{"id": "a", "work": 1, "after": ["a"]}]})
    for source, options, flags in [(path, {}, []), (WORKSHOP, {"epsilon": -1}, ["--epsilon", -1])]:
        with pytest.raises(ValueError) as caught:
            wattpace.solve(source, **options)
        assert run("solve", source, *flags, status=2).stderr == f"wattpace: error: {caught.value}\n"
        assert isinstance(pickle.loads(pickle.dumps(caught.value)), wattpace.InputError)
    with pytest.raises(TypeError, match="did you mean 'time_limit'"):
        wattpace.solve(PAIR, timelimit=1)


def test_the_typed_keywords_are_the_librarys_options():
    assert wattpace.ReadOptions.__annotations__.keys() == set(_core.read_options)
    everything = {*_core.read_options, *_core.solve_options, *_core.frontier_options, "initial", "on_progress", "stop"}
    assert wattpace.FrontierOptions.__annotations__.keys() == everything


def test_a_pickled_result_prints_draws_and_writes_as_the_command_does(run, folder):
    result = pickle.loads(pickle.dumps(wattpace.solve(WORKSHOP, iterations=2, speed_changes=True)))
    run("solve", WORKSHOP, "--iterations", 2, "--speed-changes", "-o", "theirs.svg", "-o", "theirs.csv")
    result.write("ours.csv")
    result.write("ours.json")
    assert (folder / "ours.csv").read_bytes() == (folder / "theirs.csv").read_bytes()
    assert json.loads((folder / "ours.json").read_text()) == result.to_dict()
    assert result._repr_svg_() == (folder / "theirs.svg").read_text()
    assert "<svg" in result._repr_html_()
    assert "plain plan" in str(result)
    with pytest.raises(wattpace.InputError):
        result.write(WORKSHOP)


def test_check_takes_results_and_orders():
    result = wattpace.solve(PAIR, initial=[{"id": "b", "speed": 1}, {"id": "a", "speed": 1}])
    assert result.initial_cost == 58
    assert wattpace.check(PAIR, result).cost == 25
    assert not wattpace.check(PAIR, [{"id": "a", "speed": 1}]).feasible


def test_the_frontier_is_the_commands(run):
    curve = pickle.loads(pickle.dumps(wattpace.frontier(WORKSHOP, energy_budget=140, iterations=3)))
    assert (
        curve.to_dict()["points"] == run.json("frontier", WORKSHOP, "--energy-budget", 140, "--iterations", 3)["points"]
    )
    assert curve.result.energy <= 140
    assert list(curve.to_dataframe().energy) == [point.result.energy for point in curve.points]
    assert wattpace.frontier(WORKSHOP, energy_budget=1).result is None


def test_other_threads_run_during_a_solve_and_can_stop_it():
    started, stop = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: started.wait(200) and stop.set())
    other.start()
    result = wattpace.solve(generate("tardiness+prec", 300), on_progress=lambda _: started.set(), stop=stop, **ENDLESS)
    other.join()
    assert result.stop_reason == "interrupted"


def test_ctrl_c_raises_with_the_best_so_far():
    problem, signals = generate("tardiness+prec", 300), [signal.SIGINT]
    with pytest.raises(KeyboardInterrupt) as caught:
        wattpace.solve(problem, on_progress=lambda _: signals and os.kill(os.getpid(), signals.pop()), **ENDLESS)
    assert caught.value.result.stop_reason == "interrupted"
    assert wattpace.check(problem, caught.value.result).feasible
