"""Tasks that are slow, or fail, on demand. Each notes its process and its steps in a file."""

import os
import time
from pathlib import Path

from wecscope.core import ComputationError


def count(inputs, saved):
    """Takes step n only once the file `gate` holds a number of at least n."""
    folder = Path(inputs["folder"])
    for step in range(1 + (saved or 0), 4):
        with (folder / "log").open("a") as log:
            log.write(f"{os.getpid()} {step}\n")
        while int((folder / "gate").read_text() or 0) < step:
            time.sleep(0.02)
        yield step / 3, step


def fail(inputs, saved):
    yield 0.5, "half"
    if inputs["how"] == "known":
        raise ComputationError("The mesh is inside out.")
    raise KeyError("a secret")


def vanish(inputs, saved):
    os._exit(9)
