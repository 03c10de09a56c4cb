"""The routes beside Dash's own. Plain requests answer 40 to 80 ms sooner than callbacks, and can be cancelled."""

from typing import Any

import flask
import orjson
from pydantic import ValidationError

from wecscope.app.downloads import DOWNLOADS, UnfinishedError
from wecscope.app.session.messages import Request
from wecscope.app.session.respond import respond
from wecscope.app.session.results import NotReadyError
from wecscope.core import CaseError, ComputationError

routes = flask.Blueprint("wecscope", __name__)


@routes.get("/health")
def health() -> dict[str, str]:
    return {"status": "ok"}


@routes.post("/api/view")
def view() -> flask.Response:
    reply = respond(Request.model_validate_json(flask.request.get_data()))
    return flask.Response(orjson.dumps(reply, _plain, orjson.OPT_SERIALIZE_NUMPY), mimetype="application/json")


@routes.post("/api/download/<name>")
def download(name: str) -> flask.Response:
    item = DOWNLOADS.get(name) or flask.abort(404)
    request = Request.model_validate_json(flask.request.get_data())
    return flask.Response(item.content(request), mimetype=item.media_type)


@routes.errorhandler(UnfinishedError)
def unfinished(error: UnfinishedError) -> tuple[dict[str, float | None], int]:
    return {"progress": error.progress}, 202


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
    return {"error": "That is too large to be a case."}, 413


def _plain(value: Any) -> Any:
    """Dash components as JSON, and as text whatever else a bad file put in the draft."""
    return value.to_plotly_json() if hasattr(value, "to_plotly_json") else str(value)
