"""What a tab is, and what it is given to draw from."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.dashboard.components import Field
from wecscope.app.dashboard.fields import FieldSpec, number_field, select_field
from wecscope.app.dashboard.state.jobs import JobBoard
from wecscope.app.presentation.figures.canvas import Canvas, Span
from wecscope.app.presentation.theme import Theme
from wecscope.cache.jobs import Status
from wecscope.cache.jobs.as_built_tasks import ratings_job, read_as_built, verdict_job
from wecscope.cache.jobs.comparison import column_for
from wecscope.cache.jobs.extremes_tasks import reliability_job
from wecscope.cache.jobs.results import LONGEST_SECONDS, NotReadyError, result_for, with_gains
from wecscope.core import AsBuilt, Case, Comparison, Feasibility, Solution
from wecscope.core.base.errors import ModelWarning
from wecscope.core.case.parameter import Number
from wecscope.core.hydro.coefficients import Hydrodynamics
from wecscope.core.model.terms import Terms
from wecscope.core.studies.comparison.pins import Pin
from wecscope.core.studies.comparison.side_by_side import Column

Props = dict[str, dict[str, Any]]
"""New properties by component id."""
PRESENTER_SCALE = 1.35
DECAY_VIEW = {"view.tab": "realtime", "view.part": "decay"}


@dataclass(frozen=True)
class ViewContext:
    feasibility: Feasibility
    view: dict[str, str]
    """Choices that change what is shown but not the case. They travel in the link."""
    theme: Theme
    jobs: JobBoard
    sizes: dict[str, tuple[float, float]] = field(default_factory=dict)
    spans: dict[str, dict[str, Span]] = field(default_factory=dict)
    revision: int = 0
    pins: Comparison = field(default_factory=Comparison)
    pins_fault: str = ""
    """Why the browser's pins could not be read."""
    is_convex_for_now: bool = False
    """Whether the case on show lacks the user's converter, so that it can follow a drag."""
    warnings: list[ModelWarning] = field(default_factory=list)
    """A tab adds those of its own results, and they are shown with the solution's."""
    still: Case | None = None
    """The user's case, if it is in still water. The solution is then that of a stand-in, and is not shown."""
    began: float = field(default_factory=time.monotonic)

    @property
    def solution(self) -> Solution:
        return self.feasibility.solution

    @property
    def case(self) -> Case:
        return self.solution.case

    @property
    def hydrodynamics(self) -> Hydrodynamics:
        return self.solution.problem.system.hydrodynamics

    @property
    def tab(self) -> str:
        return self.view.get("tab", "explore")

    @property
    def presenting(self) -> bool:
        return "present" in self.view

    @property
    def scale(self) -> float:
        """Figures are laid out this much smaller than they are shown."""
        return PRESENTER_SCALE if self.presenting else 1

    @cached_property
    def baseline(self) -> Column | None:
        """A pin with another number of devices is taken on its own, and only for a case that is one device too."""
        if not self.pins.baseline:
            return None
        pin = self.pins.pin(self.pins.baseline)
        if self.case.devices not in (1, pin.case.devices):
            return None
        return column_for(
            replace(pin, case=pin.case.alone) if self.case.devices == 1 else pin, self.solve_pin
        ).without_waiting()

    @cached_property
    def reliability(self) -> Status:
        """Of the job that finds the verdict on the sea's whole duration. Asking for it starts that job."""
        return self.jobs.at_rest(reliability_job(self.case))

    @cached_property
    def as_built(self) -> tuple[Status, dict[str, Any]]:
        """The same for the verdict as built, with the job's bar."""
        return self.jobs.follow("as-built", verdict_job(self.case), "Running hours of sea", when_at_rest=True)

    def rated_as_built(self) -> tuple[AsBuilt | None, dict[str, Any]]:
        """Give as much as is known of that verdict and all its ratings, and the bar of the job that adds those."""
        status, _ = self.as_built
        if status.state != "done":
            return read_as_built(status.result), {"hidden": True}
        rated, bar = self.jobs.follow("ratings", ratings_job(self.case), "Sizing it as built")
        return read_as_built(rated.result or status.result), bar

    def takeoff(self) -> tuple[int, FieldSpec | None]:
        """The take-off on show, and where there are several the control that picks it."""
        takeoffs = self.solution.problem.system.takeoffs
        options = {str(number): takeoff.name.capitalize() for number, takeoff in enumerate(takeoffs, 1)}
        choice = self.choice("device", options, "Take-off on show", "select")
        return int(choice["value"]) - 1, choice if len(takeoffs) > 1 else None

    def tuned(self, result: Feasibility, name: str = "case") -> Feasibility:
        """Give a result with its gains tuned, or as it is while a long job does that."""
        has_time = time.monotonic() < self.began + LONGEST_SECONDS and not self.jobs.is_in_a_hurry
        with suppress(NotReadyError):
            return self.jobs.result(f"{name}-gains", partial(with_gains, result, LONGEST_SECONDS if has_time else 0))
        return result

    def solve_pin(self, pin: Pin) -> Feasibility:
        def attempt() -> Feasibility:
            if time.monotonic() > self.began + LONGEST_SECONDS:  # Those solved so far are kept for the next request.
                raise NotReadyError("It is waiting for its turn.")
            return result_for(pin.case)

        return self.tuned(self.jobs.result(f"pin-{pin.letter}", attempt), f"pin-{pin.letter}")

    def canvas(self, name: str, mode: str = "", terms: Terms | None = None) -> Canvas:
        """For the figure with this id. A change of `mode` drops the user's zoom."""
        width, height = (size / self.scale for size in self.sizes.get(name, (Canvas.width, Canvas.height)))
        return Canvas(
            self.theme,
            width,
            height,
            self.spans.setdefault(name, {}),
            f"{self.revision} {mode}",
            terms=terms or self.case.terms,
        )

    def number(self, key: str, parameter: Number, automatic: float) -> tuple[float | None, FieldSpec]:
        """A number that the user chose for the view, if any and if valid, and the description of its control."""
        typed = self.view.get(key)
        try:
            value, fault = parameter.read(typed) if typed else None, ""
        except ValueError as error:
            value, fault = None, str(error)
        return value, number_field(f"view.{key}", parameter, typed, automatic, fault=fault) | {"logarithmic": False}

    def choice(self, key: str, options: dict[str, str], label: str, control: str = "switch") -> FieldSpec:
        """The description of a control that picks a view. The first option is the default."""
        value = self.view[key] if self.view.get(key) in options else next(iter(options))
        return select_field(f"view.{key}", label, options.items(), value) | {"control": control}


@dataclass(frozen=True)
class Page:
    name: str
    title: str
    layout: Callable[[], list[Component]]
    draw: Callable[[ViewContext], Props]
    """It may raise `CaseError`, for keys that only this tab uses or for a case that it does not apply to."""


def in_parts(name: str, title: str, *usual: Page, rare: Sequence[Page] = (), tools: Sequence[str] = ()) -> Page:
    """A tab that shows one part at a time. The `rare` ones are in a menu, and `tools` are the ids of more fields."""
    parts = [*usual, *rare]

    def layout() -> list[Component]:
        fields = html.Div([Field(field) for field in (f"{name}-part", *tools)], className="toolbar")
        return [
            fields,
            *(html.Div(part.layout(), id=f"{part.name}-part", className="page", hidden=True) for part in parts),
        ]

    def draw(context: ViewContext) -> Props:
        choice = context.choice("part", {part.name: part.title for part in parts}, "Part of this tab")
        choice["buttons"] = len(usual)
        props: Props = {f"{part.name}-part": {"hidden": part.name != choice["value"]} for part in parts}
        props |= {f"{name}-part": {"spec": choice}} | {field: {"spec": None} for field in tools}
        return props | next(part for part in parts if part.name == choice["value"]).draw(context)

    return Page(name, title, layout, draw)
