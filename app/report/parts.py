"""What a section of the report is given, and the blocks that it is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from wecscope.app.presentation.figures.canvas import Canvas, Figure
from wecscope.cache.jobs import Job, load_tasks, site_tasks
from wecscope.cache.jobs.as_built_tasks import ratings_job
from wecscope.core import AsBuilt, Basis, Case, CaseError, ComputationError, Feasibility, Loads, Solution
from wecscope.core.base.errors import ModelWarning
from wecscope.core.case.realisation import exposed
from wecscope.core.studies.comparison.side_by_side import SideBySide
from wecscope.core.studies.loads.storms import why_no_storms
from wecscope.core.studies.site.energy import SiteEnergy, check_site

WIDTH = 680
"""Pixels that fit between the margins of A4."""
HALF = 328


@dataclass(frozen=True)
class ReportContext:
    feasibility: Feasibility
    compared: SideBySide
    finish: Callable[[Job], Any]
    """Gives a long job's result."""
    with_parts: Callable[[Feasibility], Feasibility] = lambda result: result
    """Sees to it that a result's remedies and least limits can be read."""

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

    @cached_property
    def year(self) -> SiteEnergy:
        check_site(self.case)
        return site_tasks.year_of(self.finish, self.case)

    @cached_property
    def loads(self) -> Loads:
        """Those in storms are among them only if the site has a 50-year sea."""
        check_site(self.case)
        return load_tasks.loads_of(self.finish, self.case, with_storms=not why_no_storms(self.case.site))


@dataclass(frozen=True)
class Plot:
    caption: str
    draw: Callable[[Canvas], Figure]
    height: int = 300
    width: int = WIDTH
    basis: Basis = field(kw_only=True)


@dataclass(frozen=True)
class Rows:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    width: int = WIDTH
    headings: Sequence[str] = ()
    """The labels of the rows that head those below them."""
    basis: Basis = field(kw_only=True)
    """On one basis, a quantity has one name and one value."""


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
    """It stands at the top of the report."""

    status: str
    word: str
    sentence: str


@dataclass(frozen=True)
class Listing:
    text: str


Block = str | Plot | Rows | Definitions | Warnings | Listing
"""A string is a paragraph. All text is plain, and is escaped."""
Section = Callable[[ReportContext], list[Block]]
"""A section with no blocks is left out."""
