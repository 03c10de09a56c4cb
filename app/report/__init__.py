"""One self-contained HTML file for a design review. It opens offline and prints on A4 and Letter."""

from wecscope.app.report.document import write_report
from wecscope.app.report.parts import Subject
from wecscope.app.session.pins import side_by_side
from wecscope.app.session.results import solved_now
from wecscope.cache.jobs import Job
from wecscope.core import Case, Comparison

__all__ = ["report"]


def report(case: Case, comparison: Comparison | None = None) -> str:
    """The HTML of the report on a case, with any pins beside it."""
    result, alone = solved_now(case), solved_now(case.alone)
    compared = side_by_side(comparison or Comparison(), Job.run, result, solved_now)
    return write_report(Subject(result, alone, compared, Job.run))
