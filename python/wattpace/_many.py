"""Many problems at once, on local threads or on someone else's executor."""

import os
import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Protocol, Unpack

from . import _core
from ._options import Options, ProblemLike, given
from ._reading import is_path
from ._result import Result
from ._solving import POLL_SECONDS, Task


class Executor(Protocol):
    """An executor of concurrent.futures, or a Dask Client."""

    def submit(self, function: Callable[[], Result], /) -> Any: ...


def solve_many(
    problems: Iterable[ProblemLike], executor: Executor | None = None, **options: Unpack[Options]
) -> list[Result | Exception]:
    """Solve each problem with the same options, and return the results in order.

    A problem that fails leaves its exception in its place, and costs no other its result. The default executor is a
    thread for each core. A Dask Client spreads the work over a cluster, and repeats what a lost worker held. Files
    are read here, so workers need no access to them. Each solve takes one thread unless `threads` says otherwise.
    """
    if is_path(problems) or isinstance(problems, Mapping) or hasattr(problems, "to_csv"):
        raise TypeError("solve_many takes a list of problems; for one, use solve")
    settings = {"threads": 1} | given(options, Options.__annotations__)
    if executor is not None:
        if "stop" in settings:
            raise TypeError("`stop` cannot reach the workers of an executor")
        # Dask would otherwise take two equal calls for one, and keep a result that depends on the clock.
        extra = {"pure": False} if hasattr(executor, "scheduler_info") else {}
        return run_all(problems, settings, lambda task: executor.submit(task.solve, **extra))

    stop = _core.Stop()
    with ThreadPoolExecutor(max(1, (os.cpu_count() or 1) // max(1, settings["threads"])), "wattpace") as pool:
        try:
            return run_all(problems, settings, lambda task: pool.submit(task.solve, stop), stop)
        finally:
            stop.set()


def run_all(
    problems: Iterable[ProblemLike],
    options: dict[str, Any],
    submit: Callable[[Task], Any],
    stop: _core.Stop | None = None,
) -> list[Result | Exception]:
    futures: list[Any] = []
    try:
        for problem in problems:
            try:
                futures.append(submit(Task.of(problem, options)))
            except Exception as error:
                futures.append(error)
        return [
            future if isinstance(future, Exception) else outcome(future, options.get("stop"), stop)
            for future in futures
        ]
    except BaseException:
        for future in futures:
            if not isinstance(future, Exception):
                future.cancel()
        raise


def outcome(future: Any, event: threading.Event | None, stop: _core.Stop | None) -> Result | Exception:
    while event and stop and not future.done():
        if event.wait(POLL_SECONDS):
            stop.set()
            break
    try:
        result: Result = future.result()
    except Exception as error:
        return error
    return result
