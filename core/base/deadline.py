"""Ways to give up the work in one thread, which the loops of the solvers and of the plant look at."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_deadline = ContextVar("deadline", default=math.inf)
_stop = ContextVar[threading.Event | None]("stop", default=None)


class OutOfTimeError(Exception):
    """The work has used up its time. It is no `ComputationError`, so that no solver takes it for a failed attempt."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Let the solvers inside raise `OutOfTimeError` after this much of the thread's own processor time."""
    token = _deadline.set(time.thread_time() + seconds)
    try:
        yield
    finally:
        _deadline.reset(token)


@contextmanager
def stopped_by(event: threading.Event) -> Iterator[None]:
    """Let them raise it as soon as another thread sets this event."""
    token = _stop.set(event)
    try:
        yield
    finally:
        _stop.reset(token)


def check_time() -> None:
    deadline = _deadline.get()
    stop = _stop.get()
    if (deadline < math.inf and time.thread_time() > deadline) or (stop and stop.is_set()):
        raise OutOfTimeError
