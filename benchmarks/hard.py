"""Five thousand hard cases. They take a quarter of an hour on two cores."""

from collections import Counter

import numpy as np

from benchmarks.measuring import table
from tests.support.hard_cases import examine
from wecscope.cache import executor

CASES = 5000


def main():
    with executor() as run:
        statuses, errors, failures = zip(*run(examine, range(CASES)), strict=True)
    print(", ".join(f"{count} {status}" for status, count in Counter(statuses).items()))
    print("Failures by seed:", {seed: names for seed, names in enumerate(failures) if names} or "none", "\n")
    rows = []
    for name in sorted({name for each in errors for name in each}):
        values = [each[name] for each in errors if name in each]
        rows.append(
            [name[0].upper() + name[1:], len(values), *(f"{error:.3%}" for error in np.percentile(values, [50, 100]))]
        )
    table(["Difference", "Cases", "Median", "Largest"], rows)
