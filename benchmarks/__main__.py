import importlib
import os
import platform
import sys
import tempfile

NAMES = [
    "control",
    "release",
    "seas",
    "drivetrain",
    "machines",
    "hull",
    "dashboard",
    "starting",
    "limits",
    "sites",
    "realtime",
    "plant",
    "as_built",
    "hand_over",
    "arrays",
    "effort",
    "load",
    "validation",
    "hard",
    "fuzz",
]

if unknown := set(sys.argv[1:]) - set(NAMES):
    sys.exit(f"Unknown benchmark {', '.join(unknown)}. Choose from {', '.join(NAMES)}.")
# Both sides of each comparison get one thread, as a web worker has.
os.environ |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as os.environ["WECSCOPE_CACHE_DIR"]:
    for name in sys.argv[1:] or NAMES:
        print(f"\n## {name}\n", flush=True)
        importlib.import_module(f"benchmarks.{name}").main()
