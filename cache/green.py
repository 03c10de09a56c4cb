"""Capytaine's Green function, whose table takes about half a minute to build once on each machine.

The table stays in Capytaine's own cache folder (`CAPYTAINE_CACHE_DIR`). `python -m wecscope.cache.green` builds it.
"""

import logging
import os
import subprocess
import sys
import tempfile
import zipfile
from functools import cache
from pathlib import Path

from filelock import FileLock, Timeout

from wecscope.core.hydro.bem import GreenFunction

_log = logging.getLogger(__name__)


def _folder() -> Path:
    from capytaine.tools.cache_on_disk import cache_directory

    return Path(cache_directory()) / "wecscope"


def is_tabulated() -> bool:
    return any(_folder().glob("*.npz"))


@cache
def green_function() -> GreenFunction:
    """Builds the table if need be, or waits for the process that is building it."""
    from capytaine import Delhommeau

    logging.getLogger("capytaine").setLevel(logging.ERROR)
    try:
        if not is_tabulated():
            _log.warning("Tabulating the Green function, once on this machine. This takes about half a minute.")
            _tabulate()
        return Delhommeau(tabulation_cache_dir=_folder())
    except (OSError, zipfile.BadZipFile) as error:
        _log.warning("The Green function's table in %s is unusable, so it is built in memory: %s", _folder(), error)
        return Delhommeau(tabulation_cache_dir=None)


def _lock() -> FileLock:
    _folder().mkdir(exist_ok=True)
    return FileLock(_folder() / "lock")


def _tabulate() -> None:
    from capytaine import Delhommeau

    with _lock(), tempfile.TemporaryDirectory(dir=_folder()) as scratch:
        if not is_tabulated():
            # Capytaine writes in place, so a reader or a crash could otherwise meet half a table.
            Delhommeau(tabulation_cache_dir=scratch)
            for table in Path(scratch).iterdir():
                table.replace(_folder() / table.name)


def tabulate_in_background() -> bool:
    """See to it that the table gets built, without waiting. True if `green_function` should be called now."""
    if is_tabulated():
        return True
    try:
        with _lock().acquire(blocking=False):
            pass
    except Timeout:
        return False
    except OSError:
        return True  # The folder is not writable, so only this process's memory can hold the table.
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    subprocess.Popen([sys.executable, "-m", __name__], env=environment, stdin=subprocess.DEVNULL)
    return False


if __name__ == "__main__":
    import capytaine  # noqa: F401  (importing it sets up its logger)

    logging.getLogger("capytaine").setLevel(logging.ERROR)
    _tabulate()
