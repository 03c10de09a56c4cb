"""The signals of a take-off and the limits on them, each stated once for the frequency and the time domain."""

from collections.abc import Callable
from dataclasses import astuple, dataclass
from typing import Literal

from wecscope.core.base.numeric import Complex, Real
from wecscope.core.model.drivetrain import Drivetrain

Measure = Literal["peak", "upper", "lower", "rms"]
"""What a limit bounds: the largest magnitude, the highest value, minus the lowest, or the RMS value."""


@dataclass(frozen=True)
class Mix:
    """A signal as a weighted sum of these."""

    effort: float = 0.0
    effort_rate: float = 0.0
    position: float = 0.0
    velocity: float = 0.0
    acceleration: float = 0.0

    def per_effort(self, omega: Real) -> Complex:
        return self.effort + 1j * omega * self.effort_rate

    def per_velocity(self, omega: Real) -> Complex:
        return self.position / (1j * omega) + self.velocity + 1j * omega * self.acceleration

    @property
    def has_effort(self) -> bool:
        return bool(self.effort or self.effort_rate)

    @property
    def is_effort_alone(self) -> bool:
        return self.has_effort and self == Mix(self.effort)


@dataclass(frozen=True)
class Signal:
    unit: str
    """In translation."""
    mix: Callable[[Drivetrain], Mix]
    word: str = ""
    """What a person reads, where that is not its name."""
    needs_drivetrain: bool = False
    needs_limit: bool = False
    """Whether it exists only where it is limited."""


def _force(train: Drivetrain) -> Mix:
    referred = train.gear_ratio**2
    return Mix(1, 0, referred * train.stiffness, referred * train.friction, referred * train.inertia)


def _voltage(train: Drivetrain) -> Mix:
    constant = train.effort_per_current
    return Mix(-train.resistance / constant, -train.inductance / constant, velocity=constant)


def _combination(train: Drivetrain) -> Mix:
    terms = ([weight * part for part in astuple(SIGNALS[name].mix(train))] for name, weight in train.combination)
    return Mix(*map(sum, zip(*terms, strict=True)))


SIGNALS = {
    "force": Signal("N", _force),
    "stroke": Signal("m", lambda train: Mix(position=1)),
    "velocity": Signal("m/s", lambda train: Mix(velocity=1)),
    "submergence": Signal("m", lambda train: Mix()),  # It is of the hull and the wave, and so is built apart.
    "torque": Signal("N m", lambda train: Mix(1 / train.gear_ratio), "shaft torque", needs_drivetrain=True),
    "speed": Signal("rad/s", lambda train: Mix(velocity=train.gear_ratio), "shaft speed", needs_drivetrain=True),
    "current": Signal("A", lambda train: Mix(1 / train.effort_per_current), needs_drivetrain=True),
    "voltage": Signal("V", _voltage, needs_drivetrain=True),
    "motion": Signal("m", lambda train: Mix(), "mode motion", needs_limit=True),  # It is built apart too.
    "tension": Signal("N", lambda train: Mix(), "tension drop", needs_limit=True),  # And so is this, by line.
    "combination": Signal("", _combination, "formula", needs_limit=True),
}


@dataclass(frozen=True)
class Limit:
    """Its value in a problem is always positive."""

    key: str
    """In the case, if it has one of its own."""
    signal: str
    measure: Measure = "peak"
    word: str = ""
    """As `Terms.say` takes it, where that is not its signal's."""
    is_held: bool = False
    """Whether a controller can always hold it, by easing off. The others are overrun where that is too little."""

    @property
    def is_cut(self) -> bool:
        """Whether a drive holds it at every instant by cutting off the effort."""
        return self.is_held and self.measure != "rms"

    def stated(self, value: float) -> float:
        """From a problem's value to the case's, or back."""
        return -value if self.measure == "lower" else value


LIMITS = {
    "force": Limit("pto.force_max", "force", is_held=True),
    "stroke": Limit("pto.stroke_max", "stroke"),
    "velocity": Limit("pto.velocity_max", "velocity"),
    "submergence": Limit("pto.submergence_max", "submergence"),
    "force_min": Limit("pto.force_min", "force", "lower", "negative {force}", is_held=True),
    "torque": Limit("drivetrain.torque_max", "torque", is_held=True),
    "torque_rms": Limit("drivetrain.torque_rms_max", "torque", "rms", "RMS shaft torque", is_held=True),
    "speed": Limit("drivetrain.speed_max", "speed"),
    "current": Limit("drivetrain.current_max", "current", is_held=True),
    "voltage": Limit("drivetrain.voltage_max", "voltage"),
    "motion": Limit("pto.motion_max", "motion"),
    "combination": Limit("pto.own_signal_max", "combination"),
    "tension": Limit("", "tension", "upper"),
}
KEYED_LIMITS = {name: limit for name, limit in LIMITS.items() if limit.key}
"""Those that a user sets. The tension of a line may drop by its pretension, which is a part of the device."""
OF_THE_HULL = ("motion", "tension")
"""The limits that belong to no take-off."""
CLIPPED_IN_THE_PLANT = ("voltage", "tension")
"""The drive cuts the effort off at these too, but the motion can still drive them beyond their limits."""
OVERRUN_SLACK = 1e-3
"""A limit counts as overrun once it is passed by this share."""
UNLIMITED = 1e-5
"""The weight, in a limit, of a take-off that it leaves free. A trace keeps the solvers' matrices regular."""


def can_conflict(limits: dict[str, float]) -> bool:
    """One limit alone is met by holding its signal at zero, but take-offs may be unable to hold the hull still."""
    return len(limits) > 1 or any(name in limits for name in OF_THE_HULL)


def measure_of(name: str, limits: dict[str, float]) -> Measure:
    """Beside a lower limit on the force, its other limit is only the upper one."""
    return "upper" if name == "force" and "force_min" in limits else LIMITS[name].measure


def measured(history: Real, measure: Measure) -> float:
    """From samples, at the worst take-off."""
    if measure == "rms":
        return float((history**2).mean(axis=-1).max() ** 0.5)
    if measure == "peak":
        return float(abs(history).max())
    return float(history.max() if measure == "upper" else -history.min())
