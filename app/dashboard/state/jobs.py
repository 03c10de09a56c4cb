"""The long jobs that one page follows, and the bar that shows each one's progress."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from dash import html

from wecscope.app.dashboard.components import change_button
from wecscope.app.dashboard.state.control_names import with_control_names
from wecscope.cache.jobs import Job, Status, poll, release, retry
from wecscope.cache.jobs.record import read_status
from wecscope.cache.jobs.results import NotReadyError, when_ready
from wecscope.core import Feasibility

VIEW_PREFIX = "job-"
"""View keys with this prefix carry a user's wish to cancel or retry one job. It outlasts a reload, in the address."""


@dataclass
class JobBoard:
    view: dict[str, str]
    user: str
    held: str = ""
    """Why no job may start, as during a drag, when it would be outdated before it began."""
    is_at_rest: bool = True
    """Whether the request changed nothing, so that the user has paused."""
    active: dict[str, float] = field(default_factory=dict)
    """The jobs that are still to finish, each with the time of its status. The page asks again while there are any."""
    asks_again: bool = False
    """Whether something that is no job is still to come."""
    bars: dict[str, dict[str, Any]] = field(default_factory=dict)
    """By name, those of the results that are waited for."""

    @property
    def is_in_a_hurry(self) -> bool:
        """Whether a slider is moving."""
        return bool(self.held) and not self.is_at_rest

    def result(self, name: str, attempt: Callable[[], Feasibility]) -> Feasibility:
        """Follows the jobs that the attempt needs, and raises `NotReadyError` until they are done."""

        def finish(error: NotReadyError, job: Job) -> bool:
            status, bar = self.follow(name, job, error.doing)
            if status.state != "done":
                self.bars[name] = bar
            return status.state == "done"

        try:
            return when_ready(attempt, finish)
        except NotReadyError as error:
            self.asks_again |= not error.job
            raise

    def first_bar(self, *names: str) -> dict[str, Any]:
        """That of the first result which is waited for and whose name starts like one of these."""
        return next((bar for name, bar in self.bars.items() if name.startswith(names)), _bar())

    def follow(self, name: str, job: Job, doing: str, when_at_rest: bool = False) -> tuple[Status, dict[str, Any]]:
        """The job's status, and the properties of its bar. A result is this job's own, never an earlier one's.

        `when_at_rest` is for a job that every case has. It does not start until the user pauses.
        """
        view_key = VIEW_PREFIX + name
        wish = self.view.get(view_key)

        def button(text: str, value: str) -> html.Button:
            return change_button(text, {f"view.{view_key}": value})

        if wish == f"cancel {job.key}" and (status := read_status(job.key)).state != "done":
            return status, _bar(html.Span("Cancelled."), button("Resume", ""))
        self.view.pop(view_key, None)
        if wish == "retry":
            retry(job)
        is_early = when_at_rest and not self.is_at_rest
        status = poll(job, not (self.held or is_early), self.user)
        if status.state == "done":
            return status, _bar()
        if status.state == "failed":
            return status, _bar(
                html.Span(f"This stopped. {with_control_names(status.error)}", role="alert"),
                button("Try again", "retry"),
            )
        if when_at_rest and self.is_in_a_hurry and status.state == "waiting":
            self.asks_again = True  # The next frame has another job, so this one is neither followed nor cancelled.
            return status, _bar(html.Progress(max="1"), html.Span(f"{self.held}…"))
        self.active[job.key] = status.written
        text = doing if status.state == "running" else self.held or (doing if is_early else "Waiting its turn")
        done: dict[str, Any] = {} if status.progress is None else {"value": f"{status.progress:.2f}"}
        return status, _bar(
            html.Progress(max="1", **done), html.Span(f"{text}…"), button("Cancel", f"cancel {job.key}")
        )

    def at_rest(self, job: Job) -> Status:
        """For a short job that every case has. It starts once the user pauses, and does not wait for their others."""
        status = poll(job, self.is_at_rest and not self.held)
        if self.is_in_a_hurry and status.state == "waiting":
            self.asks_again = True
        elif status.state not in ("done", "failed"):
            self.active[job.key] = status.written
        return status

    def waiting_for(self, status: Status, doing: str) -> dict[str, Any]:
        """The properties of a bar for such a job."""
        if status.state == "failed":
            return _bar(html.Span(with_control_names(status.error), role="alert"))
        return _bar() if status.state == "done" else _bar(html.Progress(), html.Span(f"{self.held or doing}…"))

    def release_others(self, followed_before: list[str]) -> None:
        """Cancelled and outdated jobs make room at once."""
        for key in set(followed_before) - self.active.keys():
            release(key)


def _bar(*children: Any) -> dict[str, Any]:
    return {"children": list(children), "hidden": not children}
