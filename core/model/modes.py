"""The ways in which a machine can move, and the motions that its power take-offs (PTOs) work on."""

from dataclasses import dataclass

from wecscope.core.geometry.rigid_body import ROTATIONS
from wecscope.core.model.terms import TRANSLATION, Terms


@dataclass(frozen=True)
class Mode:
    """A degree of freedom."""

    name: str
    terms: Terms = TRANSLATION
    """Whether it translates or rotates."""
    motion: str = ""
    """Such as "surge", where that is known."""
    body: int = 0
    host: int | None = None
    """For a dry mode, the hull's mode that it rides on."""

    @classmethod
    def along(cls, motion: str, name: str = "", body: int = 0) -> "Mode":
        return cls(name or motion, Terms(motion in ROTATIONS), motion, body)

    @property
    def follows_waves(self) -> bool:
        """Whether it may be a hull's heave, so that the wave's elevation can be set against it."""
        return self.host is None and self.motion in ("heave", "") and not self.terms.rotates


@dataclass(frozen=True)
class Line:
    """A taut line. It can pull but not push, so its tension stays at or above zero."""

    kinematics: tuple[float, ...]
    """It stretches by this combination of the modes."""
    stiffness: float
    """N/m"""
    pretension: float
    """N"""

    @property
    def scale(self) -> float:
        """N. A drop in its tension is measured against its pretension, or without one, a stretch of a metre."""
        return self.pretension or self.stiffness or 1.0


@dataclass(frozen=True)
class TakeOff:
    name: str
    kinematics: tuple[float, ...]
    """Its velocity is this combination of the modes' velocities."""
    terms: Terms = TRANSLATION
    is_line: bool = False

    @property
    def is_relative(self) -> bool:
        """Whether it acts between modes, and not against the ground."""
        return sum(weight != 0 for weight in self.kinematics) > 1 and not self.is_line
