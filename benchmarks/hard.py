"""Five thousand hard cases. They take half an hour on two cores."""

import numpy as np

from benchmarks.measuring import table
from tests.support.hard_cases import examine
from wecscope.cache import executor

CASES = 5000


def main():
    statuses, errors = [], []
    with executor() as run:
        for seed, (status, differences, failed) in enumerate(run(examine, range(CASES))):
            statuses.append("failed" if failed else status)
            errors.append(differences)
            if failed:
                print(f"Seed {seed} fails: {', '.join(failed)}", flush=True)
    print(", ".join(f"{statuses.count(status)} {status}" for status in sorted(set(statuses))), "\n")
    rows = []
    for name in sorted({name for each in errors for name in each}):
        values = [each[name] for each in errors if name in each]
        rows.append(
            [name[0].upper() + name[1:], len(values), *(f"{error:.3%}" for error in np.percentile(values, [50, 100]))]
        )
    table(["Difference", "Cases", "Median", "Largest"], rows)
