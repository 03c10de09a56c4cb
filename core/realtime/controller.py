"""What every controller that acts step by step has in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

from wecscope.core.base.numeric import Real
from wecscope.core.plant.tables import FREE
from wecscope.core.realtime.forecast import Forecast


class Order(NamedTuple):
    """What a device's drives are asked for in one step: an `effort`, plus a `damping` times the velocity."""

    effort: Real | float = 0.0
    damping: Real | float = 0.0
    hold: int = FREE


class Controller(ABC):
    """Of one device's take-offs. It is told its device's state, and sees the waves only through its forecast."""

    failures = 0

    @abstractmethod
    def order(self, now: int, state: Real, applied: Real) -> Order:
        """Give that for the step which begins now. `applied` is the effort that the drives gave in the last."""

    def plan(self) -> tuple[Real, Real] | None:
        """Give the positions and forces that it last planned for the first take-off, over its horizon."""
        return None


ControllerFactory = Callable[[Forecast], Controller]
