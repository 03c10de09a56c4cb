"""Hours of sea in words: the verdict, the ratings and each controller's loads."""

from fractions import Fraction

from wecscope.app.presentation.readouts.rows import quantity_rows
from wecscope.app.presentation.wording import CONTROLLERS, largest_wave, listing, quantity, result_text
from wecscope.core import Case, Extremes, Reliability, Solution
from wecscope.core.analysis.bases import duration_of
from wecscope.core.base.units import format_duration, format_share
from wecscope.core.model.signals import LIMITS, SIGNALS, can_conflict

TONES = {"holds": "optimal", "marginal": "partly", "fails": "infeasible", "unknown": "pending"}
_PLAIN_FRACTIONS = sorted({Fraction(part, whole) for whole in (2, 3, 4, 5, 10) for part in range(1, whole)})
_PLAIN_FRACTIONS = [Fraction(1, 20), *_PLAIN_FRACTIONS, Fraction(19, 20), Fraction(49, 50), Fraction(99, 100)]


def needs_the_duration(solution: Solution) -> bool:
    """Whether the verdict on the sea can differ from that on the case's own record."""
    problem = solution.problem
    if problem.converter.has_limits and solution.status == "not_found":  # Hours of sea can tell no more.
        return False
    return solution.case.sea.is_excerpt and (can_conflict(problem.limits) or problem.power_can_conflict)


def odds(chance: float, times: bool = True) -> str:
    """As "3 times in 4". It never says more than the chance is."""
    near = max((each for each in _PLAIN_FRACTIONS if each <= chance + 1e-9), default=0)
    is_plain = near and chance - near <= 0.0501
    if not is_plain and not times:
        return format_share(chance)
    count, among = near.as_integer_ratio() if is_plain else (int(100 * chance + 1e-9), 100)
    word = f" time{'' if count == 1 else 's'}" if times else ""
    return f"{count}{word} in {among}"


def how_surely(case: Case) -> str:
    """Say for how long, and how often, a rating holds."""
    if not case.sea.is_random:
        return f"all {duration_of(case)} of the waves"
    return f"{duration_of(case)}, {odds(case.extremes.wanted_chance)}"


def duration_verdict(verdict: Reliability) -> tuple[str, str, str]:
    """Its status, one word and a sentence."""
    count, span = len(verdict.utilisations), format_duration(verdict.duration)
    if count == 1:
        finding = f"Over all {span} of the waves these limits {'hold' if verdict.chance else 'cannot be held'}."
    elif verdict.chance in (0, 1):
        finding = f"Over {span} these limits hold in {'all' if verdict.chance else 'none of'} {count} samples."
    else:
        finding = f"Over {span} these limits hold {odds(verdict.chance)}."
    finding = f"{verdict.basis.control}: o{finding[1:]}"
    return TONES[verdict.status], verdict.status.title(), finding


def aim(verdict: Reliability) -> str:
    """What its remedies achieve."""
    often = f" {odds(verdict.confidence)}" if len(verdict.utilisations) > 1 else ""
    return f"For ideal control to hold{often}"


def headroom(verdict: Reliability, case: Case) -> str:
    if verdict.is_best_case:
        what, size = largest_wave(case, verdict.largest_hs)
        at_most = "" if verdict.largest_hs is None else f" Without them, the others hold up to a wave {what} of {size}."
        return f"The limits on power cannot be judged over hours.{at_most}"
    if verdict.largest_hs is None:
        return "The limits can be met with a wide margin."
    often = f", {odds(verdict.confidence)}" if len(verdict.utilisations) > 1 else ""
    what, size = largest_wave(case, verdict.largest_hs)
    return f"They hold up to a wave {what} of {size}{often}."


def advice(verdict: Reliability, case: Case) -> str:
    if verdict.status == "holds" or verdict.is_best_case:
        return headroom(verdict, case)
    ways = [remedy.advice for remedy in verdict.remedies or ()]
    return f"{aim(verdict)}, {listing(ways, 'or')}." if ways else ""


def rating_table(extremes: Extremes, case: Case) -> tuple[list[str], list[list[str]]]:
    """Its header and its rows."""
    verdict, terms = extremes.reliability, case.terms
    columns = {"Median": extremes.median, odds(verdict.confidence): extremes.at_confidence}
    if len(verdict.utilisations) == 1:
        columns = {"": extremes.median}
    rows = [["Utilisation", *(quantity(getattr(ratings, "utilisation", None)) for ratings in columns.values())]]
    waves = [largest_wave(case, getattr(ratings, "largest_hs", None)) for ratings in columns.values()]
    rows.append([f"Largest wave {waves[0][0]}", *(size for _, size in waves)])
    for name in ("force", "stroke"):
        key = f"min_{name}"
        texts = [result_text(key, getattr(ratings, key, None), terms.of(name)) for ratings in columns.values()]
        rows.append([terms.say(f"Least {{{name}}} limit"), *texts])
    return ["", *columns], rows


def loads_table(extremes: Extremes, case: Case) -> tuple[list[str], list[list[str]]]:
    """Its header and its rows, with a column for each controller."""
    columns = [each.summary() | (each.gains or {}) for each in extremes.controllers.values()]
    units = {"mean_power": "W", "damping": "N s/m", "spring": "N/m", "peak_force": "N", "peak_stroke": "m"}
    units |= {f"peak_{LIMITS[name].signal}": SIGNALS[LIMITS[name].signal].unit for name in case.limits}
    units |= {"peak_power": "W", "overruns_per_hour": "", "equivalent_force_range": "N"}
    own = extremes.as_built.controller if extremes.as_built else ""
    titles = [CONTROLLERS[name] + (", as built" if name == own == "causal" else "") for name in extremes.controllers]
    return ["", *titles], quantity_rows(units, columns, case.terms)


def loads_remark(extremes: Extremes, case: Case) -> str:
    gains = case.terms.say("The damper and PI are cut off at the {force} limit")
    if len(extremes.reliability.utilisations) == 1:
        sentences = [f"{gains}."]
    else:
        tuned = f"and keep to {case.extremes.allowed_rate:g} overruns an hour if any gains can"
        sentences = ["Peaks are those of a typical sample.", f"{gains}, {tuned}."]
    if _gains_by_overrunning(extremes):
        sentences.append("By overrunning more, a controller can give more than the optimum.")
    sentences.append(f"The fatigue exponent is {case.extremes.exponent:g}.")
    return " ".join(sentences)


def _gains_by_overrunning(extremes: Extremes) -> bool:
    optimum = extremes.controllers["optimum"]
    return any(
        rival.mean_power > optimum.mean_power and rival.overruns_per_hour > optimum.overruns_per_hour
        for rival in extremes.controllers.values()
    )
