"""What a tab is, and what it is given to draw from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from dash.development.base_component import Component

from wecscope.app.fields import FieldSpec, number_field
from wecscope.app.figures.canvas import Canvas, Span
from wecscope.app.session.jobs import JobBoard
from wecscope.app.theme import Theme
from wecscope.core import Case, Feasibility, Solution
from wecscope.core.case.parameter import Number

Props = dict[str, dict[str, Any]]
"""New properties by component id."""


@dataclass(frozen=True)
class Scene:
    feasibility: Feasibility
    view: dict[str, str]
    """Choices that change what is shown but not the case. They travel in the link."""
    theme: Theme
    jobs: JobBoard
    sizes: dict[str, tuple[float, float]] = field(default_factory=dict)
    spans: dict[str, dict[str, Span]] = field(default_factory=dict)
    revision: int = 0

    @property
    def solution(self) -> Solution:
        return self.feasibility.solution

    @property
    def case(self) -> Case:
        return self.solution.case

    def canvas(self, name: str, mode: str = "") -> Canvas:
        """For the figure with this id. A change of `mode` drops the user's zoom."""
        width, height = self.sizes.get(name, (Canvas.width, Canvas.height))
        return Canvas(self.theme, width, height, self.spans.setdefault(name, {}), f"{self.revision} {mode}")

    def number(self, key: str, parameter: Number, automatic: float) -> tuple[float | None, FieldSpec]:
        """A number that the user chose for the view, if any and if valid, and the description of its control."""
        typed = self.view.get(key)
        try:
            value, fault = parameter.read(typed) if typed else None, ""
        except ValueError as error:
            value, fault = None, str(error)
        return value, number_field(f"view.{key}", parameter, typed, automatic, fault=fault) | {"logarithmic": False}

    def choice(self, key: str, options: dict[str, str], label: str, control: str = "switch") -> dict[str, Any]:
        """The description of a control that picks a view. The first option is the default."""
        value = self.view[key] if self.view.get(key) in options else next(iter(options))
        return {
            "control": control,
            "key": f"view.{key}",
            "label": label,
            "options": list(options.items()),
            "value": value,
        }


@dataclass(frozen=True)
class Page:
    name: str
    title: str
    layout: Callable[[], list[Component]]
    draw: Callable[[Scene], Props]
