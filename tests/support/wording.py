"""Words that first-time readers could not understand, and second names of a quantity."""

import re

_RETIRED = [
    *(
        "smallest (force|stroke) limit",
        "equivalent force range",
        "expected power",
        "fatigue force range",
        "hardest hit",
    ),
    *(
        "best passive",
        "best sinusoid",
        "a quarter period ahead",
        "% on the grid",
        "% of limit\\b",
        "at best",
        "for 9 in 10",
    ),
    *(
        "1% more gains",
        "gains saturate",
        "1 Hz, m =",
        "passed, times",
        "records within",
        "records of \\d",
        "one record of",
    ),
    *(
        "own signal",
        "dry modes",
        "lower force\\b",
        "one a line",
        "RM3's ×",
        "add a number",
    ),
    *("ms/s", "steps a plan", "buoyancy drop", "first iteration", "mW/N", "largest Hs", "periodic optimum"),
]


def retired_words(text):
    return {match[0] for match in re.finditer(rf"(?<!\w)({'|'.join(_RETIRED)})", text, re.I)}
