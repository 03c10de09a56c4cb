"""The HDF5 container, which is also that of NetCDF 4.

A damaged file can make the HDF5 library crash or loop for ever, so it is opened in a process of its own.
"""

import os
import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any

from wecscope.core.errors import FileError
from wecscope.core.readers.bem.dataset import Dataset, Variable
from wecscope.core.readers.bem.limits import LONGEST_LABEL, MOST_STORED_VALUES

SIGNATURE = b"\x89HDF\r\n\x1a\n"
MOST_SECONDS = 15
BUSY_SECONDS = 4
"""Of processor time, and one more for each 5 MB. It ends a loop sooner than the wait, which allows for load."""
_SCRIPT = Path(__file__).with_name("hdf5_process.py")
_ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "HDF5_PLUGIN_PRELOAD": "::"}  # "::" loads no plugins.
_REFUSALS = {
    "damaged": "is an HDF5 or NetCDF file that is damaged, cut short or unusually compressed. Copy or save it again.",
    "elsewhere": "refers to data kept elsewhere, through a link or external storage. Save it with the data inside.",
    "large": f"declares more than {MOST_STORED_VALUES:,} values. Save a part of the results.",
}


def open_hdf5(name: str, content: bytes, wanted: list[str]) -> Dataset:
    answer = _ask({"content": content, "wanted": wanted, "most_values": MOST_STORED_VALUES, "longest": LONGEST_LABEL})
    if isinstance(answer, str):
        raise FileError(f"{name} {_REFUSALS[answer]}")
    variables, attributes = answer
    return Dataset(name, {key: Variable(*parts) for key, parts in variables.items()}, attributes)


def _ask(request: dict[str, Any]) -> Any:
    busy_seconds = min(BUSY_SECONDS + len(request["content"]) // 5_000_000, MOST_SECONDS)
    try:
        process = subprocess.run(
            [sys.executable, "-P", _SCRIPT, str(busy_seconds)],
            input=pickle.dumps(request),
            stdout=subprocess.PIPE,
            env=os.environ | _ENVIRONMENT,
            timeout=MOST_SECONDS,
            check=True,
        )
    except subprocess.SubprocessError:
        return "damaged"
    return pickle.loads(process.stdout)
