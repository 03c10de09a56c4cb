"""What a request holds, while its edits are applied to it."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from wecscope.app.lessons import find_lesson
from wecscope.app.session.draft import Draft, completed, edited
from wecscope.app.session.messages import Edit
from wecscope.app.session.pins import edited_pins, read_pins
from wecscope.app.session.results import NotReadyError
from wecscope.app.sidebar.keys import faults_without_field
from wecscope.cache.uploads import case_of, find
from wecscope.core import Case, CaseError, Comparison, preset
from wecscope.core.case import formats
from wecscope.core.comparison.pins import FORMAT_KEY
from wecscope.core.presets import PRESETS

_MOST_VIEW_KEYS = 30
_KEPT_BY_LESSONS = ("present",)


@dataclass
class State:
    draft: Draft
    shown: Case
    view: dict[str, str]
    pins: str
    """As the browser stores them."""
    opened: Draft | None = None
    """Set when a whole case was opened: where Reset leads from now on."""
    refusal: str = ""
    """Why an edit was not made."""
    news: str = ""
    """What an edit did, where the page does not show it."""
    faults: dict[str, str] = field(default_factory=dict)
    waiting: NotReadyError | None = None

    def apply(self, edit: Edit) -> None:
        try:
            if edit.link is not None:
                self._open_link(edit.link)
            elif edit.file is not None:
                self._open_file(edit.file)
            elif edit.restore is not None:
                self.draft = completed(edit.restore)
            changes = edit.set or {}
            for key in sorted(changes, key=_turn):
                self._set(key, changes[key])
            self.news = edit.news or self.news
        except CaseError as error:
            self.refusal = f"{_not_opened(edit)} {error}".strip()[:600]

    def faults_without_field(self) -> dict[str, str]:
        return faults_without_field(self.faults, self.draft)

    def _set(self, key: str, value: Any) -> None:
        match key.partition("."):
            case ("preset", "", ""):
                self._open(preset(str(value)).values())
                self.view.pop("lesson", None)
                if tab := PRESETS[str(value)].tab:
                    self.view["tab"] = tab
            case ("lesson", "", ""):
                lesson, _, step = str(value).partition("/")
                self._open_step(lesson, step)
            case ("view", _, name):
                view = self.view | {name: "" if value is None else str(value)}
                self.view = {name: chosen for name, chosen in view.items() if chosen}
            case ("pins", _, action):
                self._edit_pins(action, value)
            case _:
                self.draft = edited(self.draft, key, value, self.shown)

    def _open(self, values: Draft) -> None:
        """Take a whole case. One with faults is taken only if each can be shown, and mended, at a field."""
        draft = completed(values)
        try:
            draft = case_of(draft).values()
        except CaseError as error:
            if faults_without_field(error.faults, draft):
                raise
        self.draft = self.opened = draft
        self.view.pop("omega", None)

    def _open_link(self, link: str) -> None:
        values, view = formats.from_query(link)
        view = dict(list(view.items())[:_MOST_VIEW_KEYS])
        if "lesson" in view and not values:
            self._open_step(view["lesson"], view.get("step", ""))
            self.view |= view
        else:
            self._open(values or preset().values())
            self.view = view

    def _open_file(self, content: bytes) -> None:
        tables = formats.parse_toml(content)
        if FORMAT_KEY not in tables:
            return self._open(formats.flatten(tables))
        pins = Comparison.from_tables(tables, find)
        self.news = f"Opened {len(pins.pins)} {'pin' if len(pins.pins) == 1 else 'pins'}."
        self.pins, self.view["tab"] = pins.to_toml(with_files=False), "compare"
        return None

    def _open_step(self, name: str, number: str) -> None:
        lesson = find_lesson(name)
        place = lesson.place(number)
        self._open(lesson.steps[place].case.values())
        kept = {key: self.view[key] for key in _KEPT_BY_LESSONS if key in self.view}
        self.view = kept | lesson.steps[place].view | {"lesson": name, "step": str(place + 1)}

    def _edit_pins(self, action: str, value: Any) -> None:
        if action == "clear":
            self.pins, self.news = "", "Removed all pins."
            return
        pins, case = read_pins(self.pins), None
        if action.endswith(".load"):
            pin = pins.pin(action.removesuffix(".load"))
            self._open(pin.case.values())
            self.news = f"Loaded {pin.name}."
            return
        with suppress(CaseError):
            case = case_of(self.draft)
        pins, self.news = edited_pins(pins, action, value, case)
        self.pins = pins.to_toml(with_files=False)


def _turn(key: str) -> int:
    """A preset decides the kinds, a kind decides which other keys exist, and a pin takes the outcome."""
    if key in ("preset", "lesson"):
        return 0
    if key.endswith(".kind"):
        return 1
    return 3 if key.startswith("pins.") else 2


def _not_opened(edit: Edit) -> str:
    if edit.file is not None:
        return "The file was not opened."
    return "The link was not opened." if edit.link else ""
