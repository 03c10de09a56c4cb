"""What the browser sends. Nothing in it is trusted."""

from typing import Annotated, Any, Literal

from pydantic import Base64Bytes, BaseModel, Field, FiniteFloat

_Pixels = Annotated[float, Field(ge=0, le=1e5)]


class Edit(BaseModel):
    """One thing that the user did."""

    set: dict[str, Any] | None = None
    """Dotted keys of the case, `view.*` for the view, `pins.*` to edit pins, and `preset` or `lesson` to load one."""
    news: str = Field("", max_length=400)
    """What to tell the user once it is made."""
    link: str | None = None
    file: Base64Bytes | None = None
    restore: dict[str, Any] | None = None
    """An earlier draft, from undo, redo or reset."""


class Request(BaseModel):
    draft: dict[str, Any] | None = None
    """The case as the controls show it."""
    shown: dict[str, Any] | None = None
    """The last case that could be solved, whose result is on screen."""
    edits: list[Edit] = Field([], max_length=200)
    view: dict[str, str] = {}
    theme: Literal["light", "dark"] = "light"
    sizes: dict[str, tuple[_Pixels, _Pixels]] = {}
    spans: dict[str, dict[str, tuple[FiniteFloat, FiniteFloat]]] = {}
    revision: int = 0
    jobs: list[Annotated[str, Field(pattern="^[0-9a-f]{24}$")]] = Field([], max_length=20)
    """The long jobs that the page was following."""
    dragging: bool = False
    pins: str = ""
    """The text of a comparison file."""
    user: str = ""
    """Whose share of the server it draws on. The server sets this."""
