"""What the web workers and a job's process tell each other, through the store."""

import hashlib
import json
import pkgutil
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, Literal

from filelock import FileLock

import wecscope.core
from wecscope.cache import store

Task = Callable[[dict[str, Any], Any], Iterator[tuple[float | None, Any]]]
"""Given its inputs and the last result that it yielded, if any, a task yields its progress and ever fuller results.

Inputs and results are JSON. Each result is saved at once, so a task that starts again loses nothing that it finished.
"""

_KEPT_SECONDS = 7 * 86400


@dataclass(frozen=True)
class Job:
    task: str
    """As "module:function"."""
    inputs: dict[str, Any]

    @cached_property
    def key(self) -> str:
        return hashlib.sha256(
            json.dumps([_code_version(), self.task, self.inputs], sort_keys=True).encode()
        ).hexdigest()[:24]

    def steps(self, saved: Any = None) -> Iterator[tuple[float | None, Any]]:
        task: Task = pkgutil.resolve_name(self.task)
        return task(self.inputs, saved)

    def run(self) -> Any:
        """The result, computed here and now."""
        return deque(self.steps(), maxlen=1)[0][1]


@dataclass(frozen=True)
class Status:
    state: Literal["waiting", "running", "done", "failed"] = "waiting"
    progress: float | None = None
    result: Any = None
    """The fullest so far."""
    error: str = ""
    deaths: int = 0
    """How often its process has vanished since it last made progress."""


def read_json(name: str) -> Any:
    try:
        return json.loads(store.read(name) or b"null")
    except ValueError:
        return None


def write_json(name: str, value: Any, seconds: float = _KEPT_SECONDS) -> None:
    if not store.write(name, json.dumps(value).encode(), seconds):
        raise OSError(f"the cache in {store.cache_folder()} cannot be written")


def read_status(key: str) -> Status:
    return Status(**read_json(f"job/{key}") or {})


def write_status(key: str, status: Status) -> None:
    write_json(f"job/{key}", asdict(status))


def lock(name: str) -> FileLock:
    folder = store.cache_folder() / "locks"
    folder.mkdir(parents=True, exist_ok=True)
    return FileLock(folder / name)


@cache
def _code_version() -> str:
    """A stored result must not outlive the science that made it."""
    sources = [*sorted(Path(wecscope.core.__file__).parent.rglob("*.py")), Path(__file__).with_name("tasks.py")]
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
