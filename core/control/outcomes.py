"""What the optimiser and the verdict return: a control, bounds on the best there is, and how the search ended."""

from dataclasses import dataclass, field
from typing import Literal

from wecscope.core.control.response import Response

ACCURACY = 0.01
"""The share of the power, and of the utilisation, to which both are found unless a caller asks otherwise."""

Status = Literal["optimal", "infeasible", "not_converged", "not_found"]


@dataclass(frozen=True, eq=False)
class Optimum:
    """The control with the most power, and how the search for it ended.

    The `status` is "optimal" if the control meets every limit and is within the accuracy that was asked for. With force
    laws or a converter, that is of the best control nearby. It is "not_converged" if the control meets every limit but
    the search did not settle, "infeasible" if it is proved that none can, and "not_found" with no control and no proof.
    """

    status: Status
    control: Response | None = None
    bound: float | None = None
    """W. No control within the limits gives more. None with force laws, for which no bound is known."""
    accuracy: float | None = None
    """About the share of its power that a better control could add. None if that is unknown."""
    power_per_limit: dict[str, float] = field(default_factory=dict)
    """The mean power (W) gained per unit of each limit."""

    @property
    def power(self) -> float | None:
        """W, delivered."""
        return self.control.mean_power if self.control else None


@dataclass(frozen=True, eq=False)
class Utilisation:
    """The smallest factor on the limits that some control can meet. Any limits on power stay as they are."""

    value: float
    """What the `control` needs, so the problem is feasible if this is at most one."""
    control: Response
    lower: float = 0.0
    """No control needs less, so the problem is infeasible if this is above one."""

    @property
    def failure(self) -> Status | None:
        """Why there is no optimum, or None if there is one."""
        if self.value <= 1:
            return None
        return "infeasible" if self.lower > 1 else "not_found"


def share_of_power(error: float, power: float, sensitivity: float) -> float:
    """Give an error (W) as a share of the power, or of what 1% more room in the limits would gain if that is more."""
    return error / (max(abs(power), 0.01 * sensitivity) or 1)
