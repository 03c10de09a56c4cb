"""What a request holds, while its edits are applied to it."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from wecscope.app.dashboard.lessons import find_lesson
from wecscope.app.dashboard.state import lines
from wecscope.app.dashboard.state.aside import reconciled, switched
from wecscope.app.dashboard.state.control_names import with_control_names
from wecscope.app.dashboard.state.derived import automatic_values
from wecscope.app.dashboard.state.draft import Draft, completed, edited, parameter_of, without
from wecscope.app.dashboard.state.layouts import TYPED, positions_of
from wecscope.app.dashboard.state.messages import Edit, Memory
from wecscope.app.dashboard.state.model_scale import chosen_scale
from wecscope.app.dashboard.state.pins import edited_pins, read_pins
from wecscope.app.dashboard.state.scopes import DECIDING
from wecscope.app.dashboard.state.visible_keys import GAINS, faults_without_field
from wecscope.app.presentation.wording import listing
from wecscope.cache.jobs.results import NotReadyError, result_for
from wecscope.cache.store.uploads import case_of, find
from wecscope.core import Case, CaseError, Comparison, ComputationError, preset, scale_case, suggest_drivetrain
from wecscope.core.case import formats
from wecscope.core.case.changing import is_relative, resolve_relative
from wecscope.core.case.parameter import LONGEST_TEXT
from wecscope.core.case.presets import EDITED, FIRST_VISIT, PRESETS, preset_titled
from wecscope.core.case.settings import CONVERTER_KEYS, Pto
from wecscope.core.studies.comparison.pins import FORMAT_KEY
from wecscope.core.studies.comparison.side_by_side import differing_inputs

_MAX_VIEW_KEYS = 30
_PASSING_VIEW_KEYS = ("play", "finer")
_LESSON_KEYS = ("lesson", "step")
WAY_BACK = "return"
"""This view key holds the link to the user's own case from the start of a lesson, so that it outlasts a reload."""


@dataclass
class State:
    draft: Draft
    shown: Case
    view: dict[str, str]
    pins: str
    """As the browser stores them."""
    memory: Memory
    opened: Draft | None = None
    """Set when a whole case was opened: where Reset leads from now on."""
    replaced: bool = False
    """Whether the case is another one altogether, so that the figures' axes start afresh."""
    refusal: str = ""
    """Why an edit was not made."""
    news: str = ""
    """What an edit did, where the page does not show it."""
    faults: dict[str, str] = field(default_factory=dict)
    waiting: NotReadyError | None = None

    def apply(self, edit: Edit) -> None:
        before = self.draft
        try:
            if edit.link is not None:
                self._open_link(edit.link)
            elif edit.file is not None:
                self._open_file(edit.file)
            elif edit.restore is not None:
                self.draft = completed(edit.restore)
                self.view = self.view if edit.view is None else edit.view
                self.memory = reconciled(self.memory, self.draft)
            self.memory = edit.memory or self.memory
            opened = before if edit.restore is not None else self.draft
            changes, aside = edit.set or {}, self.memory.aside
            for key in sorted(changes, key=_turn):
                self._set(key, changes[key])
            if _waves_of(self.draft) != _waves_of(opened) and "view.group" not in changes:
                self.view.pop("group", None)  # It was cut from other waves.
            if without(self.draft, "name") != without(opened, "name"):
                self._mark_a_pins_name()
                if "view.cell" not in changes:
                    self.view.pop("cell", None)  # What the site found was for the case as it stood.
            if "view.controller" in changes and "view.cell" not in changes:
                self.view.pop("cell", None)
            self._show_new_gains(opened)
            self.news = edit.news or self.news
            if texts := [each.text for each in self.memory.aside if each.text and each not in aside]:
                self.news = f"{self.news} Set aside until they apply again: {listing(texts)}.".strip()
        except CaseError as error:
            not_opened = _not_opened(edit)  # A file or a link has keys, and no controls.
            self.refusal = (f"{not_opened} {error}" if not_opened else with_control_names(str(error)))[:600]

    def faults_without_field(self) -> dict[str, str]:
        return faults_without_field(self.faults, self.draft)

    def query(self, tab: str | None = None) -> str:
        view = {key: value for key, value in self.view.items() if key not in _PASSING_VIEW_KEYS}
        return formats.to_query(self.draft, view | ({"tab": tab} if tab else {}))

    def _set(self, key: str, value: Any) -> None:
        match key.partition("."):
            case ("preset", "", ""):
                self._open(preset(str(value)).values())
                if tab := PRESETS[str(value)].tab:
                    self.view["tab"] = tab
            case ("lesson", "", "") | ("view", _, "lesson") if not value:
                self._close_lesson()
            case ("lesson", "", ""):
                lesson, _, step = str(value).partition("/")
                self._open_step(lesson, step)
            case ("view", _, name):
                view = self.view | {name: "" if value is None else str(value)}
                self.view = {name: chosen for name, chosen in view.items() if chosen}
            case ("scale", "", ""):
                self._open_the_model()
            case ("generator", "", ""):
                self._choose_generator(str(value))
            case ("passive", "", ""):
                self._edit_case("pto.reverse_power_max", 0.0 if value == "yes" else None)
            case (lines.CHOICE, "", ""):
                self._choose_lines(str(value))
            case ("device", _, "line_count") if lines.layout_of(self.draft) == "working":
                self._edit_case(key, value)
                if lines.line_count(self.draft):
                    self._edit_case("device.takeoffs", lines.line_names(lines.line_count(self.draft)))
            case ("pins", _, action):
                self._edit_pins(action, value)
            case ("array", _, "layout") if value == TYPED:
                positions = positions_of(self.draft, self.shown.device.size)
                self._edit_case(key, None)
                self.draft = {"array.positions": positions} | self.draft  # Any that were typed before come first.
            case ("array", _, "layout") if not value:
                self._edit_case(key, None)
                self.news = (
                    "Removed the typed positions. Undo brings them back." if "array.positions" in self.draft else ""
                )
                self.draft = without(self.draft, "array.positions")
            case _:
                self._edit_case(key, value)

    def _edit_case(self, key: str, value: Any) -> None:
        before = self.draft.get(key)
        if key in DECIDING:
            self.draft, self.memory = switched(self.draft, self.memory, key, value, self.shown)
        else:
            self.draft = edited(self.draft, key, self._absolute(key, value), self.shown)
        name = str(self.draft.get("name"))
        if key.startswith("device.") and key != "device.kind" and self.draft.get(key) != before and preset_titled(name):
            self.draft["name"] = name.removesuffix(EDITED) + EDITED

    def _show_new_gains(self, before: Draft) -> None:
        """Whoever switches on their own gains in Explore wants to see what they do."""
        has_new_gains = before.keys().isdisjoint(GAINS) and not self.draft.keys().isdisjoint(GAINS)
        if has_new_gains and not self.replaced and self.view.get("tab", "explore") == "explore":
            self.view["controller"] = "fixed"

    def _mark_a_pins_name(self) -> None:
        """A pin's name says what it holds, so a case that has moved on from the pin says that it was edited."""
        name = str(self.draft.get("name", "")).removesuffix(EDITED)
        with suppress(CaseError):
            namesakes = [pin.case for pin in read_pins(self.pins).pins if name and pin.name == name]
            if namesakes:
                self.draft = self.draft | {"name": name[: LONGEST_TEXT - len(EDITED)] + EDITED}
                case = case_of(self.draft)
                if not all(differing_inputs([pinned, case]) for pinned in namesakes):
                    self.draft["name"] = name

    def _open_the_model(self) -> None:
        factor, density = chosen_scale(self.view)
        self.draft = scale_case(case_of(self.draft), factor, density).values()
        self.replaced = True
        self.view = self._presenting() | {"tab": "explore"}
        self.news = f"This is now the model at 1:{factor:g}. Undo brings back the case that it came from."

    def _choose_generator(self, choice: str) -> None:
        own = [key for key in self.draft if key.startswith("drivetrain.")]
        if choice == "none":
            self.draft = without(self.draft, *own)
            labels = [Pto.parameters()[key].label.lower() for key in CONVERTER_KEYS if f"pto.{key}" in self.draft]
            staying = f" These belong to the take-off, and stay: {listing(labels)}." if labels else ""
            self.news = f"Removed the generator. Undo brings it back.{staying}" if own else ""
        elif choice == "suggested":
            try:
                plain = result_for(self.shown.alone.replace(dict.fromkeys(own))).solution
            except (NotReadyError, ComputationError) as error:
                raise CaseError({"": f"No generator was suggested. {error}"}) from None
            self.draft = self.draft | suggest_drivetrain(plain)
            self.news = "This generator turns at about 1500 rpm and 690 V at its peak. Put in your own values."

    def _choose_lines(self, layout: str) -> None:
        before = lines.layout_of(self.draft)
        self.draft = lines.with_layout(self.draft, layout, self.shown)
        for key, value in lines.arrangement_for(self.draft, layout).items():
            self._edit_case(key, value)
        if layout == "none":
            self.news = "Removed the lines. Undo brings them back."
        elif before == "none":
            self.news = "These lines pull with about a fifth of the buoyancy. Put in your own values."
        elif before == "table":
            self.news = "Evenly spaced lines have taken the table's place. Undo brings it back."

    def _absolute(self, key: str, value: Any) -> Any:
        """A percentage is taken of the value in the box, or else of the one in force."""
        parameter = parameter_of(self.draft, key)
        for present in (self.draft.get(key), self.shown.values().get(key)):
            value = resolve_relative(parameter, value, present)
        if is_relative(parameter, value):
            with suppress(CaseError, ComputationError, NotReadyError):
                return resolve_relative(
                    parameter, value, automatic_values(result_for(self.shown.alone).solution).get(key)
                )
        return value

    def _open(self, values: Draft) -> None:
        """Take a whole case. One with faults is taken only if each can be shown, and mended, at a field."""
        draft = completed(values)
        try:
            draft = case_of(draft).values()
        except CaseError as error:
            if faults_without_field(error.faults, draft):
                raise
        self.draft = self.opened = draft
        self.memory, self.replaced = Memory(), True
        self.view = {
            key: value for key, value in self.view.items() if key not in ("omega", "group", "cell", *_LESSON_KEYS)
        }

    def _open_link(self, link: str) -> None:
        values, view = formats.from_query(link)
        view = dict(list(view.items())[:_MAX_VIEW_KEYS])
        if "lesson" in view and not values:
            self._open_step(view["lesson"], view.get("step", ""))
            self.view |= view
        else:
            self._open(values or preset(FIRST_VISIT).values())
            self.view = view
        if "lesson" in self.view and WAY_BACK in self.view:
            self.opened = formats.from_query(self.view[WAY_BACK])[0]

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
        way_back = self._way_back()
        view = self._presenting() | lesson.steps[place].view | {"lesson": name, "step": str(place + 1)}
        self.view = view | ({WAY_BACK: way_back} if way_back else {})
        self.draft, self.replaced = lesson.steps[place].case.values(), True

    def _way_back(self) -> str:
        """Give the link to the user's own case. It holds the way back to any earlier one."""
        if "lesson" in self.view:
            return self.view.get(WAY_BACK, "")
        is_preset = any(self.draft == preset(name).values() for name in PRESETS)
        if is_preset and WAY_BACK in self.view:
            return self.view[WAY_BACK]
        return self.query()

    def _close_lesson(self) -> None:
        way_back = self.view.get(WAY_BACK)
        self.view = {key: value for key, value in self.view.items() if key not in (*_LESSON_KEYS, WAY_BACK)}
        if way_back:
            values, view = formats.from_query(way_back)
            view.pop("present", None)
            self.draft, self.view, self.replaced = completed(values), view | self._presenting(), True

    def _presenting(self) -> dict[str, str]:
        return {"present": self.view["present"]} if "present" in self.view else {}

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


def _waves_of(draft: Draft) -> str:
    """Give what decides a sea's records, in a form that is the same before and after a trip through the browser."""
    return formats.to_query({key: draft[key] for key in sorted(draft) if key.startswith(("sea.", "numerics."))})


def _turn(key: str) -> int:
    """A preset decides the kinds, a kind decides which other keys exist, and a pin takes the outcome."""
    if key in ("preset", "lesson"):
        return -1
    if key in DECIDING:
        return DECIDING.index(key)
    return len(DECIDING) + key.startswith("pins.")


def _not_opened(edit: Edit) -> str:
    if edit.file is not None:
        return "The file was not opened."
    return "The link was not opened." if edit.link else ""
