"""A job's process makes as little of the machine as built as the tests that started it do."""

import os
import sys

if os.environ.get("WECSCOPE_TESTS_BRIEF") and "wecscope.cache.jobs.runner" in sys.orig_argv:
    from brief_as_built import BRIEF

    for (module, name), value in BRIEF.items():
        setattr(module, name, value)
