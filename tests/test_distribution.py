"""What a user installs and copies: the wheel, the examples and the README's code."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import urllib.request
import zipfile
from pathlib import Path

import pytest
from support.browser import running_server
from support.cases import solved

from wecscope.core import Case

ROOT = Path(__file__).parent.parent
PACKAGES = ["app", "assets", "cache", "core"]


def test_the_wheel_holds_every_file_and_serves_outside_the_checkout(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    for name in PACKAGES:
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    expected = {f"wecscope/{path.relative_to(source).as_posix()}" for path in source.rglob("*") if path.is_file()}
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    with zipfile.ZipFile(next(source.glob("dist/*.whl"))) as wheel:
        assert {name for name in wheel.namelist() if name.startswith("wecscope/")} == expected
        wheel.extractall(site)

    # -S keeps the editable install out of sight.
    command = [sys.executable, "-S", "-c", "from wecscope.app.cli import main; main()"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(site), sysconfig.get_path("purelib")])}
    with running_server(command=command, cwd=tmp_path, env=environment) as (address, _):
        page = urllib.request.urlopen(address).read().decode()
        assets = re.findall(r'"/?(assets/[^"?]+)', page)
        assert len(assets) == len(list((ROOT / "assets").glob("*.*")))
        assert all(urllib.request.urlopen(address + asset).read() for asset in assets)
        assert b"Both limits are reached" in urllib.request.urlopen(f"{address}api/view", b"{}").read()


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.toml")), ids=lambda path: path.name)
def test_example_cases_absorb_power(path):
    assert solved(Case.load(path)).mean_power > 0


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.name)
def test_example_scripts_run(path, monkeypatch):
    monkeypatch.setenv("WECSCOPE_PROCESSES", "2")
    assert "kW" in subprocess.run([sys.executable, path], check=True, capture_output=True, text=True).stdout


def test_the_readme_prints_what_it_says(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.S)
    exec(code, {})
    assert f"# {capsys.readouterr().out.strip()}" in code
