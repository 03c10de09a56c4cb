"""What a section of the report is given, and the blocks that it is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from wecscope.app.figures.canvas import Canvas, Figure
from wecscope.cache.jobs import Job
from wecscope.core import Case, Feasibility, Solution
from wecscope.core.comparison.side_by_side import SideBySide
from wecscope.core.errors import Caveat

WIDTH = 680
"""Pixels that fit between the margins of both A4 and Letter."""
HALF = 328


@dataclass(frozen=True)
class Subject:
    whole: Feasibility
    """With its array, if it has one."""
    feasibility: Feasibility
    """The same, or for an array that of one device on its own."""
    compared: SideBySide
    finish: Callable[[Job], Any]
    """Gives a long job's result."""
    tab: str = ""
    """The tab on show. Its section is included even if the case leaves all its keys at their defaults."""

    @property
    def solution(self) -> Solution:
        return self.feasibility.solution

    @property
    def case(self) -> Case:
        return self.solution.case


@dataclass(frozen=True)
class Plot:
    caption: str
    draw: Callable[[Canvas], Figure]
    height: int = 300
    width: int = WIDTH


@dataclass(frozen=True)
class Rows:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    width: int = WIDTH


@dataclass(frozen=True)
class Definitions:
    """Each item is a term in bold and its text."""

    items: Sequence[tuple[str, str]]

    @classmethod
    def of_caveats(cls, caveats: Sequence[Caveat]) -> "Definitions":
        return cls([(f"{caveat.title}.", caveat.detail) for caveat in caveats])


@dataclass(frozen=True)
class Listing:
    text: str


Block = str | Plot | Rows | Definitions | Listing
"""A string is a paragraph. All text is plain, and is escaped."""
Section = Callable[[Subject], list[Block]]
"""A section with no blocks is left out."""
