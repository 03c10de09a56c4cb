"""The routes beside Dash's own. Plain requests answer 40 to 80 ms sooner than callbacks, and can be cancelled."""

from collections.abc import Mapping
from contextlib import nullcontext
from typing import Any

import flask
import orjson
from pydantic import ValidationError

from wecscope.app.dashboard.downloads import DOWNLOADS, UnfinishedError
from wecscope.app.dashboard.respond import respond
from wecscope.app.dashboard.state.messages import Glancing, Request
from wecscope.app.dashboard.state.uploading import edit_for
from wecscope.app.server.security import user
from wecscope.app.server.traffic import Traffic, has_hung_up
from wecscope.cache.jobs.results import NotReadyError
from wecscope.cache.jobs.scheduler import glance, put_off
from wecscope.core.base.errors import CaseError, ComputationError, FileError
from wecscope.core.case.formats import MAX_WITH_FILES
from wecscope.core.io.bundle import MAX_BYTES, MAX_MEMBERS

routes = flask.Blueprint("wecscope", __name__)
_traffic = Traffic()


@routes.get("/health")
def health() -> dict[str, str]:
    return {"status": "ok"}


@routes.post("/api/view")
def view() -> flask.Response:
    request = _request()
    if has_hung_up(flask.request.environ.get("gunicorn.socket")):
        return flask.Response(status=204)
    with _traffic.answering_a_change() if request.edits else nullcontext():
        return _json(respond(request))


@routes.post("/api/jobs")
def jobs() -> dict[str, str]:
    seen = Glancing.model_validate_json(flask.request.get_data()).seen
    return {"jobs": put_off(seen) if _traffic.is_crowded else glance(seen)}


@routes.post("/api/upload")
def upload() -> flask.Response:
    flask.request.max_content_length = MAX_WITH_FILES
    flask.request.max_form_parts = MAX_MEMBERS + 1
    files = {item.filename or "file": item.read() for item in flask.request.files.getlist("file")}
    return _json(edit_for(files or flask.abort(400), flask.request.form.get("key", ""), user()))


@routes.post("/api/download/<name>")
def download(name: str) -> flask.Response:
    item = DOWNLOADS.get(name) or flask.abort(404)
    request = _request()
    headers = {"X-File-Name": item.file_name(request)} if item.file_name else {}
    return flask.Response(item.content(request), mimetype=item.media_type, headers=headers)


@routes.errorhandler(UnfinishedError)
def unfinished(error: UnfinishedError) -> tuple[dict[str, float | None], int]:
    return {"progress": error.progress}, 202


@routes.errorhandler(FileError)
@routes.errorhandler(CaseError)
@routes.errorhandler(ComputationError)
def refuse(error: Exception) -> tuple[dict[str, str], int]:
    return {"error": str(error)}, 422


@routes.errorhandler(ValidationError)
def malformed(error: Exception) -> tuple[dict[str, str], int]:
    return {"error": "The server could not read this request."}, 400


@routes.errorhandler(NotReadyError)
def not_ready(error: Exception) -> tuple[dict[str, str], int]:
    return {"error": str(error)}, 503


@routes.errorhandler(413)
def too_large(error: Exception) -> tuple[dict[str, str], int]:
    return {"error": f"That is too large. A case may have 1 MB, and its files {MAX_BYTES // 10**6} MB."}, 413


def _request() -> Request:
    return Request.model_validate_json(flask.request.get_data()).model_copy(update={"user": user()})


def _json(reply: Mapping[str, Any]) -> flask.Response:
    """Many times quicker than Flask's own on the figures' arrays."""
    options = orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_PASSTHROUGH_DATACLASS
    return flask.Response(orjson.dumps(reply, _plain, options), mimetype="application/json")


def _plain(value: Any) -> Any:
    """Dash components as JSON, and as text a file or whatever else is in the draft."""
    return value.to_plotly_json() if hasattr(value, "to_plotly_json") else str(value)
