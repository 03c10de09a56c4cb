"""Where the many solves of a map, a site or a study run: on this machine's cores, or on a Dask cluster."""

import gc
import multiprocessing
import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from itertools import chain, pairwise
from typing import Any

import cloudpickle
from threadpoolctl import threadpool_limits

from wecscope.cache.jobs.cluster import AHEAD, cluster
from wecscope.cache.jobs.interrupts import end_quietly_on_interrupt, interrupts_held
from wecscope.cache.jobs.threads import one_thread
from wecscope.core.base.mapping import Mapper

_END = object()


@contextmanager
def executor(scheduler: str | None = None, processes: int | None = None) -> Iterator[Mapper]:
    """Share many solves among all cores, or on the cluster that `WECSCOPE_SCHEDULER` names.

    Args:
        scheduler: The address of a Dask scheduler.
        processes: How many local processes share the work, this one included.

    Returns:
        A context manager, which gives a function like `map` for the `run` of other calls.
    """
    if address := scheduler or os.environ.get("WECSCOPE_SCHEDULER"):
        with cluster(address) as run:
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
        self._pool, self._helpers = pool, helpers
        self._started: Future[int] | None = None

    def __call__(self, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        queue: deque[tuple[Any, Future[Any]]] = deque()

        def first() -> Any:
            item, future = queue.popleft()
            return function(item) if isinstance(future.exception(), BrokenProcessPool) else future.result()

        for item, following in pairwise(chain(items, [_END])):
            # The last is done here, where it would otherwise only be waited for.
            has_room = following is not _END and sum(not queued.done() for _, queued in queue) < AHEAD * self._helpers
            future = None
            if has_room and self._are_started():
                future = self._submit(_call, _ByValue((function, item)))
            if not future:
                future = Future()
                with one_thread():  # Capytaine may have been imported meanwhile, and would take the helpers' cores.
                    future.set_result(function(item))
            queue.append((item, future))
            while queue and (queue[0][1].done() or len(queue) > 10 * AHEAD * self._helpers):
                yield first()
        while queue:
            yield first()

    def _are_started(self) -> bool:
        self._started = self._started or self._submit(os.getpid)
        return bool(self._started and self._started.done())

    def _submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any] | None:
        try:
            with _without_main_script(), interrupts_held():
                return self._pool.submit(function, *arguments)
        except (BrokenProcessPool, OSError):
            return None


@contextmanager
def _without_main_script() -> Iterator[None]:
    """A helper that starts now does not run the user's script again, so that script needs no guard."""
    main = vars(sys.modules["__main__"])
    hidden: dict[str, Any] = {name: main[name] for name in ("__file__", "__spec__") if name in main}
    main.update(dict.fromkeys(hidden))
    try:
        yield
    finally:
        main.update(hidden)


class _ByValue:
    """Arrives as what it wraps. A helper cannot import a script's own functions, so they travel whole."""

    def __init__(self, content: object) -> None:
        self._pickled = cloudpickle.dumps(content)

    def __reduce__(self) -> tuple[Callable[[bytes], Any], tuple[bytes]]:
        return cloudpickle.loads, (self._pickled,)


def _call(task: Any) -> _ByValue:
    function, item = task
    return _ByValue(function(item))


def _start_helper() -> None:
    def leave_with_parent() -> None:
        multiprocessing.parent_process().join()  # type: ignore[union-attr]
        os._exit(0)

    end_quietly_on_interrupt()
    threading.Thread(target=leave_with_parent, daemon=True).start()
    os.environ["OMP_NUM_THREADS"] = "1"
    threadpool_limits(1)
    gc.freeze()  # What was imported need not be searched for garbage again and again.
