"""Many solves on an existing Dask cluster."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from wecscope.cache.jobs.threads import one_thread
from wecscope.core.base.errors import ComputationError
from wecscope.core.base.mapping import Mapper

AHEAD = 3
"""Tasks in flight for each worker. A bound keeps the memory flat, however many there are."""


@contextmanager
def cluster(address: str) -> Iterator[Mapper]:
    """Each task carries its case and its files, so the workers need wecscope but no shared disk."""
    try:
        from distributed import Client, KilledWorker
        from distributed.comm import CommClosedError
    except ImportError:
        raise ComputationError('A cluster needs Dask. In a clone of wecscope, run: pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
        client.wait_for_workers(1, timeout=60)
    except (OSError, ValueError, TimeoutError) as error:
        raise ComputationError(f"No Dask scheduler with a worker answers at {address}: {error}") from None

    def run(function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        queue: deque[Any] = deque()
        try:
            room = AHEAD * max(sum(client.nthreads().values()), 1)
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
        except Exception as error:  # Dask reports a lost connection under many types.
            if client.status == "running" and not isinstance(error, CancelledError | CommClosedError):
                raise
            raise ComputationError(f"The Dask scheduler at {address} went away before the work was done.") from None

    with client:
        yield run


class _Whole:
    """Dask would otherwise search an item for tasks of its own."""

    def __init__(self, item: Any) -> None:
        self.item = item


def _on_one_thread(function: Callable[[Any], Any], whole: _Whole) -> Any:
    with one_thread():  # More would be slower, and could change the last digits.
        return function(whole.item)
