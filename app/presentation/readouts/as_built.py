"""The verdict as built, in words and as a table."""

from wecscope.app.presentation.readouts.extremes import TONES, odds
from wecscope.app.presentation.readouts.rows import quantity_rows
from wecscope.app.presentation.wording import NOTHING, largest_wave, listing, quantity, result_text
from wecscope.core import AsBuilt, Case, Extremes, Reliability
from wecscope.core.analysis.bases import BUILT_CONTROLS, duration_of
from wecscope.core.base.units import format_duration, format_share, round_to_digits
from wecscope.core.case.details import is_nonlinear


def as_built_verdict(verdict: AsBuilt, case: Case) -> tuple[str, str, str]:
    """Give its tone, one word, and the sentences that follow."""
    opening = f"{verdict.basis.control}: {quantity(verdict.mean_power, 'W')}."
    sentences = [opening, _of_the_limits(verdict, case), _of_the_end_stops(verdict, case)]
    return TONES[verdict.status], verdict.status.title(), " ".join(filter(None, sentences))


def _of_the_limits(verdict: AsBuilt, case: Case) -> str:
    if not verdict.worst_limit:
        return "" if verdict.end_stop_force is not None else "No limit can be overrun."
    word = case.terms.word(verdict.worst_limit)
    if verdict.worst_limit == "torque_rms":
        return f"The {word} is {format_share(verdict.worst_usage - 1)} over its limit."
    if verdict.records == 1:
        excess = format_share(verdict.worst_usage - 1)
        return "The limits hold." if verdict.holds else f"The {word} limit is overrun by {excess}."
    if verdict.status == "fails":
        return f"The {word} limit is overrun {_hourly(verdict.overruns_per_hour)}."
    held = verdict.records - verdict.failures
    share = f"{held} of {verdict.records}" if verdict.failures else f"all {held}"
    return f"The limits hold in {share} samples of {format_duration(verdict.duration)}."


def _of_the_end_stops(verdict: AsBuilt, case: Case) -> str:
    if not verdict.end_stop_force:
        return "" if verdict.end_stop_force is None else "The end stop is not touched."
    hits = verdict.end_stop_hits_per_hour
    often = _hourly(hits) if hits else "in rare wave groups"
    return f"The end stop is hit {often}, with up to {quantity(verdict.end_stop_force, case.terms.of('force'))}."


def _hourly(rate: float) -> str:
    rounded = round_to_digits(rate, digits=2)
    return "once an hour" if rounded == 1 else f"{rounded:g} times an hour"


def as_built_aim(verdict: AsBuilt) -> str:
    """Say what its remedies achieve."""
    if verdict.records == 1:
        return "To hold"
    return f"To hold for {format_duration(verdict.duration)}, {odds(verdict.confidence)}"


def as_built_advice(verdict: AsBuilt, case: Case) -> str:
    """Give the remedies, or where the limits hold the largest sea."""
    if verdict.remedies:
        return f"{as_built_aim(verdict)}, {listing([remedy.advice for remedy in verdict.remedies], 'or')}."
    if not verdict.holds:
        return "No single change was found that mends it."
    if verdict.largest_hs is None:
        return ""
    what, size = largest_wave(case, verdict.largest_hs)
    often = f", {odds(verdict.confidence)}" if verdict.records > 1 else ""
    return f"They hold up to a wave {what} of {size}{often}."


def short_basis(case: Case) -> str:
    control = BUILT_CONTROLS[case.pto.machine_controller]
    return f"{control}, {duration_of(case)}" if case.sea.is_excerpt else control


def as_built_meaning(case: Case) -> str:
    """Say what "as built" stands for in this case."""
    hull = "the nonlinear hull" if is_nonlinear(case) else "a linear hull"
    knows = ", which knows only its sensors," if case.pto.machine_controller == "causal" else ""
    return f"As built is {BUILT_CONTROLS[case.pto.machine_controller]}{knows} on {hull}."


def least_text(verdict: AsBuilt | None, name: str, case: Case) -> str:
    """Write the least "force" or "stroke" limit that holds."""
    key = f"min_{name}"
    if not verdict or key not in verdict.ratings:
        return NOTHING
    least = verdict.ratings[key]
    return "none found" if least is None else result_text(f"as_built_{key}", least, case.terms.of(name))


def as_built_rows(verdict: AsBuilt, case: Case) -> list[list[str]]:
    terms = case.terms
    error = verdict.statistics.mean_power_error
    what, size = largest_wave(case, verdict.largest_hs)
    rows = [
        ["Mean power", quantity(verdict.mean_power, "W") + (f" ± {quantity(error, 'W')}" if error else "")],
        ["Chance of holding", format_share(verdict.chance)],
        ["Overruns an hour", quantity(verdict.overruns_per_hour)],
        [terms.say("Peak {force}"), quantity(verdict.peak_force, terms.of("force"))],
        [terms.say("Peak {stroke}"), quantity(verdict.peak_stroke, terms.of("stroke"))],
        ["Peak power", quantity(verdict.peak_power, "W")],
        *([terms.say(f"Least {{{name}}} limit"), least_text(verdict, name, case)] for name in ("force", "stroke")),
        [f"Largest wave {what}", size],
    ]
    if verdict.end_stop_force is not None:
        rows.append(["End stop hits an hour", quantity(verdict.end_stop_hits_per_hour)])
        rows.append([terms.say("End stop {force}"), quantity(verdict.end_stop_force, terms.of("force"))])
    if verdict.force_reserve is not None:
        rows.append([terms.say("{Force} in reserve"), format_share(verdict.force_reserve)])
    if verdict.statistics.gains:
        rows += quantity_rows({"damping": "N s/m", "spring": "N/m"}, [verdict.statistics.gains], terms)
    return rows


def ratings_table(
    case: Case, built: AsBuilt | None, ideal: Reliability | None, extremes: Extremes | None
) -> tuple[list[str], list[list[str]]]:
    """Give its header and its rows: what holds as built, beside what holds for ideal control."""
    rated = extremes.at_confidence if extremes else None
    rows = [
        ["Chance of holding", *(format_share(verdict.chance) if verdict else NOTHING for verdict in (built, ideal))]
    ]
    for name in ("force", "stroke"):
        key = f"min_{name}"
        of_the_ideal = result_text(key, getattr(rated, key, None), case.terms.of(name))
        rows.append([case.terms.say(f"Least {{{name}}} limit"), least_text(built, name, case), of_the_ideal])
    waves = [largest_wave(case, ratings.largest_hs if ratings else None) for ratings in (built, rated)]
    rows.append([f"Largest wave {waves[0][0]}", *(size for _, size in waves)])
    return ["", "As built", "Ideal, no power limits" if ideal and ideal.is_best_case else "Ideal"], rows
