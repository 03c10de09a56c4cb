"""Commands as processes of their own, in surroundings that are less than ideal."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from support.jobs import until

from wecscope.core import preset

COMMAND = str(Path(sys.executable).with_name("wecscope"))
pytestmark = pytest.mark.slow


def run(arguments, **environment):
    return subprocess.run([COMMAND, *arguments], env=os.environ | environment, capture_output=True, check=False)


def test_a_strict_ascii_locale(tmp_path):
    (tmp_path / "sea.csv").write_text("Hs,Te,mwd\n2,8,270\n")
    quick = {"sea.duration": 200, "pto.stroke_max": None, "numerics.harmonics": 16}
    preset().replace(quick | {"name": "Bøye"}).save(tmp_path / "case.toml")
    for arguments in (["inspect", "sea.csv"], ["extremes", "case.toml"], ["report", "case.toml", "-o", "out.html"]):
        paths = [str(tmp_path / word) if "." in word else word for word in arguments]
        result = run(paths, LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0")
        assert (result.returncode, result.stderr) == (0, b"")
    assert "Bøye" in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_a_new_hull_and_a_clipped_force_need_no_cache_of_their_libraries(tmp_path):
    (tmp_path / "file").touch()
    unwritable = str(tmp_path / "file" / "cache")
    preset().replace({"device.radius": 4.3, "numerics.mesh_refinement": 0.5}).save(tmp_path / "case.toml")
    result = run(
        ["solve", str(tmp_path / "case.toml")],
        CAPYTAINE_CACHE_DIR=unwritable,
        NUMBA_CACHE_DIR=unwritable,
        NUMBA_CACHE_LOCATOR_CLASSES="UserProvidedCacheLocator",
    )
    assert result.returncode == 0, result.stderr
    assert b"Mean power" in result.stdout


def test_ctrl_c_while_a_helper_starts(tmp_path):
    preset().replace({"site.climate": "humboldt"}).save(tmp_path / "case.toml")
    environment = os.environ | {"WECSCOPE_PROCESSES": "2", "WECSCOPE_CACHE_DIR": str(tmp_path)}
    command = [COMMAND, "site", str(tmp_path / "case.toml")]
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, start_new_session=True) as process:
        until(lambda: len(psutil.Process(process.pid).children()) > 1)  # Python starts a tracker of resources too.
        os.killpg(process.pid, signal.SIGINT)
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode != 0
