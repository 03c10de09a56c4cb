"""The page's requests, sent without a browser."""

import json
import re

import plotly.graph_objects as go

from wecscope.app.dashboard.state.messages import Edit, Memory
from wecscope.app.dashboard.state.state import State
from wecscope.app.server.application import create_dashboard
from wecscope.cache.store import uploads
from wecscope.core.io.attachment import Attachment

VIEWS = [
    {},
    {"view.plane": "two", "view.fit": "all", "view.play": "on", "view.controller": "unconstrained"},
    {"view.tab": "compare", "view.present": "on"},
    {"view.group": "3@100.5", "view.velocity": "on", "view.cell": "runs"},
    {"view.controller": "damper"},
    {"view.tab": "site", "view.map": "peak_stroke"},
    *({"view.tab": "realtime", "view.part": part} for part in ("rivals", "forecast", "hulls", "decay", "settings")),
    {"view.tab": "realtime", "view.part": "calibrate"},
    *({"view.tab": "site", "view.part": part} for part in ("ratings", "load-table", "tank")),
    {"view.tab": "studies"},
    {"view.tab": "array"},
    {"view.tab": "hull", "view.axis": "period"},
    *({"view.tab": "limits", "view.part": part} for part in ("sizing", "controllers", "wire", "certainty", "record")),
]
CLIENT = create_dashboard().server.test_client()


def send(*edits, state=None):
    response = CLIENT.post("/api/view", json=(state or {}) | {"edits": list(edits)})
    assert response.status_code == 200
    return response.json


def fields(reply):
    return {
        field["key"]: field for section in reply["props"]["sidebar"]["spec"]["sections"] for field in section["fields"]
    }


def words(part):
    """The text of any part of a reply's properties."""
    if isinstance(part, dict):
        return words(part.get("props", part).get("children"))
    return "".join(map(words, part)) if isinstance(part, list) else part or ""


def assert_drawn(reply):
    assert not reply["stale"], reply["props"]["staleness-text"]
    for props in reply["props"].values():
        if "figure" in props:
            axes = [axis for name, axis in go.Figure(props["figure"]).layout.to_plotly_json().items() if "axis" in name]
            assert all(None not in axis.get("range", []) for axis in axes)
    assert not re.search(r"\b(nan|inf|None)\b", json.dumps(reply["props"]))


class Page:
    """The state of a page under edits, with no solving."""

    def __init__(self, case):
        for value in case.values().values():
            if isinstance(value, Attachment):
                uploads.keep(value)
        self.state = State(case.values(), case, {}, "", Memory())

    def set(self, **changes):
        self.state.news = ""
        self.state.apply(Edit(set={key.replace("__", "."): value for key, value in changes.items()}))
        assert not self.state.refusal
        return self

    @property
    def case(self):
        self.state.shown = uploads.case_of(self.state.draft)
        return self.state.shown


def draft_of(case):
    """As the browser holds it."""
    draft = {
        key: uploads.keep(value) if isinstance(value, Attachment) else value for key, value in case.values().items()
    }
    return json.loads(json.dumps(draft, default=str))


def download(name, state):
    response = CLIENT.post(f"/api/download/{name}", json=state)
    assert response.status_code == 200, response.text
    return response.text
