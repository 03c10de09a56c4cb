"""The science's functions, with defaults for the hydrodynamics, the cores and a line of progress."""

import inspect
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import wraps
from typing import Any

from wecscope.cache import executor, hydrodynamics
from wecscope.cache.jobs.threads import one_thread
from wecscope.core import Case, Comparison, Solution
from wecscope.core.base.mapping import Mapper

_SUPPLIED = ("hydrodynamics", "run")
_MADE_BY = {
    "case": (Case, "wecscope.preset(name) or wecscope.Case.load(path)"),
    "comparison": (Comparison, "wecscope.Comparison.of(cases)"),
    "solution": (Solution, "wecscope.solve(case)"),
}
_QUIET_SECONDS, _REDRAW_SECONDS = 1.5, 0.5


def with_defaults(function: Callable[..., Any]) -> Callable[..., Any]:
    signature = inspect.signature(function)
    if "hydrodynamics" not in signature.parameters:
        return with_progress(function) if _MADE_BY.keys() & signature.parameters else function
    # Work over many hulls takes the function that gives them.
    takes_source = not inspect.isclass(signature.parameters["hydrodynamics"].annotation)
    signature = signature.replace(
        parameters=[
            each.replace(default=None) if each.name in _SUPPLIED else each for each in signature.parameters.values()
        ]
    )

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        given = signature.bind(*arguments, **keywords).arguments
        _check_types(function, signature, given)
        with ExitStack() as stack, one_thread():
            show = stack.enter_context(_progress_line(function.__name__))
            if given.get("hydrodynamics") is None:
                given["hydrodynamics"] = hydrodynamics if takes_source else hydrodynamics(given["case"])
            if "run" in signature.parameters:
                given["run"] = _counting(given.get("run") or stack.enter_context(executor()), show)
            if "progress" in signature.parameters:
                given.setdefault("progress", lambda share: show(f"{share:.0%}"))
            return function(**given)

    call.__signature__ = signature  # type: ignore[attr-defined]
    return call


def _check_types(function: Callable[..., Any], signature: inspect.Signature, given: Mapping[str, Any]) -> None:
    for name, value in given.items():
        if name in _MADE_BY and value is not signature.parameters[name].default:
            kind, makers = _MADE_BY[name]
            if not isinstance(value, kind):
                wrong = type(value).__name__
                raise TypeError(f"{function.__name__} needs a {kind.__name__}, not a {wrong}. Make one with {makers}.")


def with_progress(function: Callable[..., Any]) -> Callable[..., Any]:
    """For work that needs no defaults."""
    signature = inspect.signature(function)

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        _check_types(function, signature, signature.bind_partial(*arguments, **keywords).arguments)
        with _progress_line(function.__name__):
            return function(*arguments, **keywords)

    return call


def _counting(run: Mapper, show: Callable[[str], None]) -> Mapper:
    finished = 0

    def counted(function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        nonlocal finished
        for result in run(function, items):
            finished += 1
            show(f"{finished} solved")
            yield result

    return counted


@contextmanager
def _progress_line(name: str) -> Iterator[Callable[[str], None]]:
    """In a terminal or a notebook, once the work has taken a moment. It is wiped at the end.

    A thread keeps its clock running, since a new hull or a simulation reports nothing until it is done.
    """
    began, finished, done = time.monotonic(), threading.Event(), "working"

    def note(latest: str) -> None:
        nonlocal done
        done = latest

    def draw() -> None:
        width = 0
        while not finished.wait(_REDRAW_SECONDS if width else _QUIET_SECONDS):
            width = len(line := f"{name}: {done}, {time.monotonic() - began:.0f} s".ljust(width))
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
        if width:
            print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)

    if not (sys.stderr.isatty() or "ipykernel" in sys.modules):
        yield note
        return
    (drawing := threading.Thread(target=draw, daemon=True)).start()
    try:
        yield note
    finally:
        finished.set()
        drawing.join()
