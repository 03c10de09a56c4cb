"""What is left out of a solve so that the figures can follow a slider. The first pause makes up for it."""

from dataclasses import dataclass
from typing import Self

from wecscope.app.dashboard.state.messages import Request
from wecscope.app.dashboard.state.state import State
from wecscope.core.case.affects import Affects
from wecscope.core.case.settings import CONVERTER_KEYS

_OF_THE_CONVERTER = {f"pto.{key}" for key in CONVERTER_KEYS}


@dataclass(frozen=True)
class Shortcuts:
    rough: bool = False
    """Whether the optimum and the utilisation get fewer digits."""
    coarse: bool = False
    """Whether a hull that is changing is solved on fewer panels."""
    convex: bool = False
    """Whether the case's limits on power and its converter's losses are left out."""

    @classmethod
    def of(cls, request: Request, state: State) -> Self:
        """None is taken that would touch what the user is moving or looking at."""
        edited = {key for edit in request.edits for key in edit.set or ()}
        rough = state.view.keys().isdisjoint(["controller", "lesson"])
        moves_the_hull = any(state.shown.affected_by(key) & Affects.HYDRODYNAMICS for key in edited)
        return cls(
            rough=rough,
            coarse=rough and moves_the_hull,
            convex=bool(_OF_THE_CONVERTER & state.draft.keys()) and not _OF_THE_CONVERTER & edited,
        )
