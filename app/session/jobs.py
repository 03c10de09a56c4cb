"""The long jobs that one page follows, and the bar that shows each one's progress."""

from dataclasses import dataclass, field
from typing import Any

from dash import html

from wecscope.app.components import change_button
from wecscope.cache.jobs import Job, Status, poll, release, retry
from wecscope.cache.jobs.record import read_status

VIEW_PREFIX = "job-"
"""View keys with this prefix carry a user's wish to cancel or retry one job. They are not part of a link."""


@dataclass
class JobBoard:
    view: dict[str, str]
    user: str
    held: str = ""
    """Why no job may start, as during a drag, when it would be outdated before it began."""
    active: list[str] = field(default_factory=list)
    """Keys of the jobs that are still to finish. The page asks again while there are any."""

    def follow(self, name: str, job: Job, doing: str) -> tuple[Status, dict[str, Any]]:
        """The job's status, and the properties of its bar. A result is this job's own, never an earlier one's."""
        view_key = VIEW_PREFIX + name
        wish = self.view.get(view_key)

        def button(text: str, value: str) -> html.Button:
            return change_button(text, {f"view.{view_key}": value})

        if wish == f"cancel {job.key}" and (status := read_status(job.key)).state != "done":
            return status, _bar(html.Span("Cancelled."), button("Resume", ""))
        self.view.pop(view_key, None)
        if wish == "retry":
            retry(job)
        status = poll(job, not self.held, self.user)
        if status.state == "done":
            return status, _bar()
        if status.state == "failed":
            return status, _bar(html.Span(f"This stopped. {status.error}", role="alert"), button("Try again", "retry"))
        self.active.append(job.key)
        text = doing if status.state == "running" else self.held or "Waiting its turn"
        done: dict[str, Any] = {} if status.progress is None else {"value": f"{status.progress:.2f}"}
        return status, _bar(
            html.Progress(max="1", **done), html.Span(f"{text}…"), button("Cancel", f"cancel {job.key}")
        )

    def release_others(self, followed_before: list[str]) -> None:
        """Cancelled and outdated jobs make room at once."""
        for key in set(followed_before) - set(self.active):
            release(key)


def _bar(*children: Any) -> dict[str, Any]:
    return {"children": list(children), "hidden": not children}
