"""A job's own process: `python -m wecscope.cache.jobs.runner SLOT KEY`."""

import logging
import os
import signal
import sys
import threading
import time
from dataclasses import replace
from typing import Any, NoReturn

from wecscope.cache.jobs.record import Job, read_json, read_status, write_json, write_status
from wecscope.cache.store import lock
from wecscope.core.errors import CaseError, ComputationError, FileError

_log = logging.getLogger(__name__)


class _Run:
    def __init__(self, key: str) -> None:
        self._key, self._status, self._writing = key, read_status(key), threading.Lock()
        self._saved, self._next_save = self._status, 0.0

    def work(self, job: Job) -> NoReturn:
        threading.Thread(target=self._watch, daemon=True).start()
        try:
            for progress, result in job.steps(self._status.result):
                self._status = replace(self._status, progress=progress, result=result, deaths=0)
                self._save()
        except (CaseError, ComputationError, FileError) as error:
            self._leave(state="failed", error=str(error))
        except Exception as error:
            _log.exception("The job %s failed", job.task)
            self._leave(
                state="failed", error=f"It failed unexpectedly ({type(error).__name__}). The server's log has more."
            )
        self._leave(state="done", progress=1.0)

    def _watch(self) -> NoReturn:
        """On a thread of its own, so that even one long step can be interrupted."""
        try:
            self._save_while_wanted()
        finally:
            self._leave(state="waiting")

    def _save_while_wanted(self) -> None:
        limit = float(os.environ.get("WECSCOPE_JOB_SECONDS") or 600)
        deadline = time.monotonic() + limit
        while read_json(f"lease/{self._key}"):
            self._save()
            if time.monotonic() > deadline:
                self._leave(state="failed", error=f"It ran for over {limit:g} s. Fewer harmonics would be quicker.")
            time.sleep(0.1)

    def _save(self) -> None:
        """At once, unless saving a long result after each of many quick steps would take over a tenth of the time."""
        with self._writing:
            if self._saved is not self._status and (start := time.monotonic()) > self._next_save:
                self._saved = self._status
                write_status(self._key, self._saved)
                self._next_save = start + 10 * (time.monotonic() - start)

    def _leave(self, **changes: Any) -> NoReturn:
        self._writing.acquire()
        try:
            write_status(self._key, replace(self._status, **changes))
        finally:
            os._exit(0)


def main(slot: str, key: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C on the server ends its jobs without a traceback.
    with lock(f"slot-{slot}").acquire(timeout=10, poll_interval=0.005):
        with lock("scheduler"):
            entry = read_json(f"slot/{slot}")
            if not entry or entry["key"] != key:
                return  # It started so late that the slot has been given away.
            write_json(f"slot/{slot}", entry | {"due": 0})
        if hasattr(os, "nice"):
            os.nice(10)  # The sliders come first.
        _Run(key).work(Job(**entry["job"]))


if __name__ == "__main__":
    main(*sys.argv[1:])
