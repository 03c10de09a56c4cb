"""The table that describes a sweep or an optimisation. It is checked against the rest of the case when it is run."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from wecscope.core.base.expressions import LONGEST_EXPRESSION
from wecscope.core.case.affects import Affects
from wecscope.core.case.parameter import Choice, Number, Parameter, read_line
from wecscope.core.case.table import CaseTable

MAX_VARIED = 6
MAX_DESIGNS = 2500


@dataclass(frozen=True)
class Ranges(Mapping[str, tuple[float | str, float | str]]):
    """Low and high by dotted key. As text, for links: `device.radius:3:8;pto.force_max:1e5:1 MN`."""

    entries: tuple[tuple[str, tuple[float | str, float | str]], ...]

    def __getitem__(self, key: str) -> tuple[float | str, float | str]:
        return dict(self.entries)[key]

    def __iter__(self) -> Iterator[str]:
        return iter(dict(self.entries))

    def __len__(self) -> int:
        return len(self.entries)

    def __str__(self) -> str:
        return ";".join(f"{key}:{low}:{high}" for key, (low, high) in self.entries)


@dataclass(frozen=True)
class Varied(Parameter):
    def read(self, given: object) -> Ranges | None:
        if isinstance(given, str):
            pairs: list[tuple[str, Any]] = [
                (key, ends) for key, *ends in (item.split(":") for item in given.split(";"))
            ]
        elif isinstance(given, Mapping):  # Without quotes, TOML takes a dotted key for a table.
            inner = {key: ends if isinstance(ends, Mapping) else {"": ends} for key, ends in given.items()}
            pairs = [(f"{table}.{key}".strip("."), ends) for table in inner for key, ends in inner[table].items()]
        else:
            raise ValueError('Must be a table such as "device.radius" = [3, 8].')
        if len(pairs) > MAX_VARIED:
            raise ValueError(f"At most {MAX_VARIED} numbers can be varied.")
        entries = {key.strip().lower(): self._ends(key, ends) for key, ends in pairs}
        if len(entries) < len(pairs):
            raise ValueError("A key is given twice.")
        return Ranges(tuple(entries.items())) if entries else None

    def _ends(self, key: str, given: object) -> tuple[float | str, float | str]:
        ends = [str(end).strip() for end in given] if isinstance(given, list | tuple) else []
        if (
            len(ends) != 2
            or not re.fullmatch(r"[\w. ]{1,60}", key)
            or not all(re.fullmatch(r"[^:;]{1,40}", e) for e in ends)
        ):
            raise ValueError(f"{key[:60]} needs two values, its lowest and its highest.")
        low, high = (float(end) if re.fullmatch(r"-?\d+\.?\d*(e[-+]?\d\d?)?", end) else end for end in ends)
        return low, high


@dataclass(frozen=True)
class Formulas(Parameter):
    """One expression, or a list. As text, a semicolon or a new line divides the list."""

    def read(self, given: object) -> str | None:
        items: Any = given if isinstance(given, list | tuple) else [given]
        if not all(isinstance(item, str) for item in items) or sum(map(len, items)) > 2000:
            raise ValueError("Must be an expression in quotes, or a short list of them.")
        lines = [read_line(part.strip(), LONGEST_EXPRESSION) for item in items for part in re.split(r"[;\r\n]", item)]
        return "; ".join(filter(None, lines)) or None


_METHOD = Choice(
    "Method",
    "",
    "A sweep tries a grid of one or two numbers. An optimisation searches up to six.",
    options={"": "Automatic", "sweep": "Sweep", "optimise": "Optimise"},
)
_OVER = Choice(
    "Judge on",
    "",
    "Over the site, each design also gets its annual energy, which takes about a hundred solves.",
    options={"": "This sea state", "site": "The whole site"},
    default="sea",
)
_MAXIMISE = Formulas("Maximise", "", "A formula of results and inputs. Put each on its own row.")
_SUBJECT_TO = Formulas("Subject to", "", "Such as peak_stroke <= 0.3 * draft. Put each on its own row.")
_STEPS = Number("Steps", "", "Values of each number in a sweep.", valid=(2, MAX_DESIGNS), usual=(2, 50), whole=True)
_DESIGNS = Number(
    "Designs", "", "About how many an optimisation tries.", valid=(20, MAX_DESIGNS), usual=(20, 1000), whole=True
)


class Study(CaseTable):
    affects = Affects.STUDY
    vary: Annotated[Ranges | None, Varied("Vary", "", "Each number, with its lowest and its highest value.")] = None
    maximise: Annotated[str | None, _MAXIMISE] = None
    minimise: Annotated[str | None, Formulas("Minimise", "", "Two or three objectives give a Pareto front.")] = None
    subject_to: Annotated[str | None, _SUBJECT_TO] = None
    method: Annotated[str | None, _METHOD] = None
    over: Annotated[str | None, _OVER] = None
    steps: Annotated[int | None, _STEPS] = None
    designs: Annotated[int | None, _DESIGNS] = None
