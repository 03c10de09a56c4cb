"""What a result's numbers are based on."""

from dataclasses import dataclass

from wecscope.core.base.units import format_share, round_to_digits


@dataclass(frozen=True)
class Basis:
    """What a result's numbers are based on. Two numbers can be compared only if this is the same for both."""

    control: str
    """Which controller, and whether it is ideal or as built."""
    waves: str
    """Which waves, and how long they last."""
    error: float | None = None
    """The share by which a mean power may be off. None if that is not known, or no power is given."""
    is_as_built: bool = False

    @property
    def conditions(self) -> str:
        """The waves and the error, in words."""
        if self.error is None:
            return self.waves
        return f"{self.waves} · ±{format_share(round_to_digits(max(self.error, 0.001), digits=1))}"

    def __str__(self) -> str:
        return " · ".join(filter(None, [self.control, self.conditions]))
