"""What a tab is, and what it is given to draw from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from dash import html
from dash.development.base_component import Component

from wecscope.app.components import Field
from wecscope.app.fields import FieldSpec, number_field, select_field
from wecscope.app.figures.canvas import Canvas, Span
from wecscope.app.session.jobs import JobBoard
from wecscope.app.session.pins import column_for
from wecscope.app.session.results import awaits_solver
from wecscope.app.theme import Theme
from wecscope.core import Case, Comparison, Feasibility, Solution
from wecscope.core.case.parameter import Number
from wecscope.core.comparison.side_by_side import Column

Props = dict[str, dict[str, Any]]
"""New properties by component id."""
PRESENTER_SCALE = 1.35


@dataclass(frozen=True)
class Scene:
    whole_case: Case
    """With its array, if it has one."""
    feasibility: Feasibility
    """On most tabs, that of one device of an array on its own."""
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

    @property
    def solution(self) -> Solution:
        return self.feasibility.solution

    @property
    def case(self) -> Case:
        return self.solution.case

    @property
    def presenting(self) -> bool:
        return "present" in self.view

    @property
    def scale(self) -> float:
        """Figures are laid out this much smaller than they are shown."""
        return PRESENTER_SCALE if self.presenting else 1

    @property
    def awaits_solver(self) -> bool:
        """Whether a pin's hull cannot be solved yet, so that the page should ask again."""
        return any(awaits_solver(pin.case) for pin in self.pins.pins)

    @cached_property
    def baseline(self) -> Column | None:
        return column_for(self.pins.pin(self.pins.baseline)) if self.pins.baseline else None

    def canvas(self, name: str, mode: str = "") -> Canvas:
        """For the figure with this id. A change of `mode` drops the user's zoom."""
        width, height = (size / self.scale for size in self.sizes.get(name, (Canvas.width, Canvas.height)))
        return Canvas(
            self.theme, width, height, self.spans.setdefault(name, {}), f"{self.revision} {mode}", terms=self.case.terms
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
    draw: Callable[[Scene], Props]
    """It may raise `CaseError`, for keys that only this tab uses or for a case that it does not apply to."""
    whole_array: bool = False


def in_parts(name: str, title: str, *parts: Page, tools: Sequence[str] = ()) -> Page:
    """A tab that shows one of its parts at a time. `tools` are the ids of fields beside the switch."""

    def layout() -> list[Component]:
        fields = html.Div([Field(field) for field in (f"{name}-part", *tools)], className="toolbar")
        return [
            fields,
            *(html.Div(part.layout(), id=f"{part.name}-part", className="page", hidden=True) for part in parts),
        ]

    def draw(scene: Scene) -> Props:
        choice = scene.choice("part", {part.name: part.title for part in parts}, "Part of this tab")
        props: Props = {f"{part.name}-part": {"hidden": part.name != choice["value"]} for part in parts}
        props |= {f"{name}-part": {"spec": choice}} | {field: {"spec": None} for field in tools}
        return props | next(part for part in parts if part.name == choice["value"]).draw(scene)

    return Page(name, title, layout, draw)
