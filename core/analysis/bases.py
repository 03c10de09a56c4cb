"""The words of each `Basis`, so that the same controller and the same waves always read the same."""

from wecscope.core.analysis.controllers import OVER_HOURS, WITH_GAINS
from wecscope.core.base.basis import Basis
from wecscope.core.base.units import format_duration, format_quantity
from wecscope.core.case import Case
from wecscope.core.case.details import is_nonlinear
from wecscope.core.case.seas import USUAL_DURATION
from wecscope.core.waves.harmonics import Waves

IDEAL = "Ideal control"
EACH_CONTROLLER = "Each controller"
OF_THE_INPUTS = Basis("", "")
"""For what no controller and no sample of waves changes, such as a hull's coefficients or a site's hours."""
BUILT_CONTROLS = {"causal": "causal control", "pi": "PI control", "damper": "a damper", "fixed": "your own gains"}
_IDEAL_CONTROLS = {"optimum": IDEAL, "passive": "Ideal passive control", "unconstrained": "Ideal control, no limits"}


def hull_model(case: Case) -> str:
    return "nonlinear hull" if is_nonlinear(case) else "linear hull"


def control_words(case: Case, controller: str) -> str:
    """Name a controller that is not taken for the machine's own."""
    if controller in _IDEAL_CONTROLS:
        return _IDEAL_CONTROLS[controller]
    assert controller in (*WITH_GAINS, "causal")
    return f"{OVER_HOURS[controller].title}, {hull_model(case)}"


def as_built_words(controller: str) -> str:
    return f"As built, with {BUILT_CONTROLS[controller]}"


def sample_words(case: Case, waves: Waves) -> str:
    """Name the waves that a solution is of."""
    seconds = format_duration(waves.repeat_period)
    if case.sea.is_random:
        return f"{seconds} sample, seed {case.values()['sea.seed']}"
    if case.sea.is_excerpt:
        return f"{seconds} sample of the record"
    return duration_words(waves.repeat_period, 1)


def duration_of(case: Case) -> str:
    return format_duration(case.sea.whole.own_repeat_period or case.sea.duration or USUAL_DURATION)


def duration_words(duration: float, samples: int) -> str:
    """Name so many samples of this duration (s)."""
    seconds = format_duration(duration)
    return f"samples of {seconds}" if samples > 1 else f"waves repeating every {seconds}"


def year_words(case: Case) -> str:
    return f"a year at {case.site.title}" if case.site.real else f"a year of {case.site.title}"


def steady_wave(case: Case, amplitude: float, omega: float | None = None) -> Basis:
    """Give that of a picture of sinusoidal forces, in a wave of this amplitude (m) and frequency (rad/s)."""
    where = f" at {format_quantity(omega, 'rad/s')}" if omega else ""
    return Basis(_sine_wave_words(case), f"steady {format_quantity(amplitude, 'm')} wave{where}")


def steady_waves(case: Case) -> Basis:
    """Give that of a picture of sinusoidal forces against frequency."""
    return Basis(_sine_wave_words(case), "one steady wave at each frequency")


def _sine_wave_words(case: Case) -> str:
    control = case.terms.say("Sine-wave {force}")
    return f"{control}, one take-off alone" if case.takeoffs > 1 else control
