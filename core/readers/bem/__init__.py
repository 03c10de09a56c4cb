"""Results of boundary element codes: Capytaine, WecOptTool, WAMIT, NEMOH, BEMIO and wecscope itself."""

import numpy as np

from wecscope.core.errors import FileError
from wecscope.core.readers.bem import containers, nemoh, wamit
from wecscope.core.readers.bem.data import Assumed, BemResults, Mode
from wecscope.core.readers.bem.on_disk import companions
from wecscope.core.readers.bem.runs import listed
from wecscope.core.readers.bundle import Bundle

__all__ = ["Assumed", "BemResults", "Mode", "companions", "read_bem"]


def read_bem(files: Bundle, assumed: Assumed = Assumed()) -> BemResults | None:  # noqa: B008, as it is frozen.
    """None if the files are in none of these formats, and a `FileError` if they are but cannot be read."""
    runs = [run for family in (containers, wamit, nemoh) for run in family.find_runs(files)]
    runs = [run for run in runs if not run.is_fragment] or runs
    if not runs:
        return None
    if len(runs) > 1:
        raise FileError(f"These are from different runs: {listed([run.name for run in runs])}. Give one at a time.")
    # Whatever overflows or is undefined on the way is dropped or refused by `finish`.
    with np.errstate(all="ignore"):
        return runs[0].read(assumed)
