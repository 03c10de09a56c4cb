"""What a section of the report is given, and the blocks that it is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from wecscope.app.presentation.figures.canvas import Canvas, Figure
from wecscope.cache.jobs import Job
from wecscope.cache.jobs.as_built_tasks import ratings_job
from wecscope.core import AsBuilt, Case, CaseError, ComputationError, Feasibility, Solution
from wecscope.core.base.errors import ModelWarning
from wecscope.core.case.realisation import exposed
from wecscope.core.studies.comparison.side_by_side import SideBySide

WIDTH = 680
"""Pixels that fit between the margins of both A4 and Letter."""
HALF = 328


@dataclass(frozen=True)
class ReportContext:
    feasibility: Feasibility
    compared: SideBySide
    finish: Callable[[Job], Any]
    """Gives a long job's result."""
    with_parts: Callable[[Feasibility], Feasibility] = lambda result: result
    """Sees to it that a result's remedies and smallest limits can be read."""

    @property
    def solution(self) -> Solution:
        return self.feasibility.solution

    @property
    def case(self) -> Case:
        return self.solution.case

    @cached_property
    def as_built(self) -> AsBuilt | str:
        """The verdict with its ratings, or why there is none."""
        try:
            exposed(self.case, self.solution.problem.system.natural_frequency)
            return AsBuilt.from_json(self.finish(ratings_job(self.case)))
        except (CaseError, ComputationError) as error:
            return str(error)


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
    headings: Sequence[str] = ()
    """The labels of the rows that head those below them."""


@dataclass(frozen=True)
class Definitions:
    """Each item is a term in bold and its text."""

    items: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Warnings:
    """They stand in their section, and again with all the others at the top."""

    caveats: Sequence[ModelWarning]


@dataclass(frozen=True)
class Verdict:
    """It stands at the top of the report, wherever its section is."""

    status: str
    word: str
    sentence: str


@dataclass(frozen=True)
class Listing:
    text: str


Block = str | Plot | Rows | Definitions | Warnings | Verdict | Listing
"""A string is a paragraph. All text is plain, and is escaped."""
Section = Callable[[ReportContext], list[Block]]
"""A section with no blocks is left out."""
