"""A job that takes its steps when it is allowed to, and waiting for jobs."""

import time

from wecscope.cache.jobs import Job, poll


class Counter:
    def __init__(self, folder, gate):
        self.folder, self.job = folder, Job("toy_tasks:count", {"folder": str(folder)})
        folder.mkdir(exist_ok=True)
        (folder / "log").touch()
        self.allow(gate)

    def allow(self, step):
        (self.folder / "gate").write_text(str(step))

    def log(self, column):
        """0 for the process of each step that was begun, 1 for the step."""
        return [int(line.split()[column]) for line in (self.folder / "log").read_text().splitlines()]


def until(condition):
    deadline = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return value


def finished(job):
    return until(lambda: (status := poll(job)).state in ("done", "failed") and status)
