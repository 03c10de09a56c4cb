"""One self-contained HTML file for a design review. It opens offline and prints on A4 and Letter."""

from wecscope.app.report.document import write_report
from wecscope.app.report.parts import Subject
from wecscope.cache import hydrodynamics
from wecscope.cache.jobs import Job
from wecscope.core import Case, Comparison, assess_feasibility, compare

__all__ = ["report"]


def report(case: Case, comparison: Comparison | None = None) -> str:
    """The HTML of the report on a case, with any pins beside it."""
    result = assess_feasibility(case, hydrodynamics(case))
    alone = assess_feasibility(case.alone, hydrodynamics(case.alone)) if case.positions else result
    compared = compare(comparison or Comparison(), hydrodynamics).beside(result)
    return write_report(Subject(result, alone, compared, Job.run))
