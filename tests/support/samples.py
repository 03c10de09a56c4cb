"""Public files that are not part of the project. Tests that read them skip where they are absent."""

import os
from pathlib import Path

import pytest

SAMPLES = Path(os.environ.get("WECSCOPE_SAMPLES", "samples"))
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="WECSCOPE_SAMPLES names no folder of public files.")
