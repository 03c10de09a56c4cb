"""The processes that run a web worker's jobs. One that has finished a job waits a while for the next."""

import os
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

from wecscope.cache.jobs.interrupts import interrupts_held

_IDLE_SECONDS = 300.0
_MAX_IDLE = 2
_LOWEST_PRIORITY = 19

_idle: list["_Runner"] = []
_changing = threading.Lock()
_stays_warm = threading.Event()


def start(slot: int, key: str, on_death: Callable[[], None]) -> None:
    """Run the job that a slot's entry describes."""
    environment = _environment()
    with _changing:
        runner = next((each for each in reversed(_idle) if each.suits(environment)), None)
        if runner:
            _idle.remove(runner)
    threading.Thread(target=(runner or _Runner(environment)).run, args=(slot, key, on_death), daemon=True).start()


def keep_one_warm() -> None:
    """From now on a process waits for the next job with its imports done. A server asks for this when it starts."""
    _stays_warm.set()
    _replenish()


def _replenish() -> None:
    with _changing:
        if _stays_warm.is_set() and not _idle:
            _idle.append(_Runner(_environment()))


def _environment() -> dict[str, str]:
    # A job leaves abruptly, and multiprocessing would warn of the semaphores that it then frees.
    quiet = {"PYTHONWARNINGS": "ignore:resource_tracker:UserWarning"}
    return os.environ | quiet | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


class _Runner:
    """A fresh interpreter, since Capytaine's OpenMP hangs in a forked one."""

    def __init__(self, environment: dict[str, str]) -> None:
        command, pipe = [sys.executable, "-m", "wecscope.cache.jobs.runner"], subprocess.PIPE
        self._environment, self._wanted = environment, threading.Event()
        with interrupts_held():
            self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment, bufsize=0)
        # The sliders come first, also while it imports. Windows has no such call.
        with suppress(AttributeError, OSError):
            os.setpriority(os.PRIO_PROCESS, self._process.pid, _LOWEST_PRIORITY)

    def suits(self, environment: dict[str, str]) -> bool:
        return environment == self._environment and self._process.poll() is None

    def run(self, slot: int, key: str, on_death: Callable[[], None]) -> None:
        assert self._process.stdin
        assert self._process.stdout
        self._wanted.set()
        self._wanted = wanted = threading.Event()
        with suppress(OSError):
            self._process.stdin.write(f"{slot} {key}\n".encode())
        if not self._process.stdout.readline():
            self._end()
            on_death()
            return _replenish()
        with _changing:
            _idle.append(self)
            surplus = _idle.pop(0) if len(_idle) > _MAX_IDLE else None
        if surplus:
            surplus._end()
        if not wanted.wait(_IDLE_SECONDS):
            with _changing:
                if self not in _idle or (_stays_warm.is_set() and len(_idle) == 1):
                    return None
                _idle.remove(self)
            self._end()
        return None

    def _end(self) -> None:
        self._wanted.set()
        self._process.communicate()
