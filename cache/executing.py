"""Where the many solves of a map, a site or a study run: on this machine's cores, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any

from threadpoolctl import threadpool_limits

from wecscope.core.errors import ComputationError
from wecscope.core.studies.mapping import Mapper

_AHEAD = 3
"""Tasks in flight for each worker. A bound keeps the memory flat, however many there are."""


@contextmanager
def executor(scheduler: str | None = None, processes: int | None = None) -> Iterator[Mapper]:
    """Gives a function like `map`. By default it uses every core, or the cluster that `WECSCOPE_SCHEDULER` names.

    Local processes import the main script again, so a script needs `if __name__ == "__main__"`.
    """
    if address := scheduler or os.environ.get("WECSCOPE_SCHEDULER"):
        with _cluster(address) as run:
            yield run
    elif (helpers := (processes or int(os.environ.get("WECSCOPE_PROCESSES") or _cores())) - 1) < 1:
        yield map
    else:
        # Capytaine's OpenMP hangs in a forked process.
        pool = ProcessPoolExecutor(helpers, multiprocessing.get_context("spawn"), _start_helper)
        try:
            yield _Local(pool, helpers)
        finally:
            pool.shutdown(wait=False, cancel_futures=True)


def _cores() -> int:
    return min(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1, 8)


class _Local:
    """This process works too. So nothing waits for the helpers to start, and a helper that dies costs only time."""

    def __init__(self, pool: ProcessPoolExecutor, helpers: int) -> None:
        self._pool, self._room = pool, _AHEAD * helpers
        self._started: Future[int] | None = None

    def __call__(self, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        queue: deque[tuple[Any, Future[Any]]] = deque()

        def first() -> Any:
            item, future = queue.popleft()
            return function(item) if isinstance(future.exception(), BrokenProcessPool) else future.result()

        for item in items:
            if not (future := self._offer(function, item, sum(not each.done() for _, each in queue))):
                (future := Future()).set_result(function(item))
            queue.append((item, future))
            while queue and (queue[0][1].done() or len(queue) > 10 * self._room):
                yield first()
        while queue:
            yield first()

    def _offer(self, function: Callable[[Any], Any], item: Any, busy: int) -> Future[Any] | None:
        try:
            self._started = self._started or self._pool.submit(os.getpid)
            return self._pool.submit(function, item) if self._started.done() and busy < self._room else None
        except (BrokenProcessPool, OSError):
            return None


def _start_helper() -> None:
    def leave_with_parent() -> None:
        multiprocessing.parent_process().join()  # type: ignore[union-attr]
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=leave_with_parent, daemon=True).start()
    os.environ["OMP_NUM_THREADS"] = "1"
    threadpool_limits(1)


@contextmanager
def _cluster(address: str) -> Iterator[Mapper]:
    """Each task carries its case and its files, so the workers need wecscope but no shared disk."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise ComputationError('A cluster needs Dask. In a clone of wecscope, run: pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
        client.wait_for_workers(1, timeout=60)
    except (OSError, ValueError, TimeoutError) as error:
        raise ComputationError(f"No Dask scheduler with a worker answers at {address}: {error}") from None

    def run(function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        queue: deque[Any] = deque()
        room = _AHEAD * max(sum(client.nthreads().values()), 1)
        try:
            for item in items:
                queue.append(client.submit(_on_one_thread, function, _Whole(item), pure=False))
                if len(queue) > room:
                    yield queue.popleft().result()
            while queue:
                yield queue.popleft().result()
        except KilledWorker:
            raise ComputationError(
                "One task ended every Dask worker that tried it. Is their memory exhausted?"
            ) from None

    with client:
        yield run


class _Whole:
    """Dask would otherwise search an item for tasks of its own."""

    def __init__(self, item: Any) -> None:
        self.item = item


def _on_one_thread(function: Callable[[Any], Any], whole: _Whole) -> Any:
    with threadpool_limits(1):  # More would be slower, and could change the last digits.
        return function(whole.item)
