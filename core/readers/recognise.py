"""Which kind of file is this? A new format is a module in one of the three folders here."""

from functools import lru_cache
from typing import TypeVar

from wecscope.core.case.attachment import Attachment
from wecscope.core.errors import FileError
from wecscope.core.readers import bem, meshes, waves
from wecscope.core.readers.bem.data import Assumed
from wecscope.core.readers.bundle import unpack
from wecscope.core.readers.reading import Reading

R = TypeVar("R", bound=Reading)
_USUAL = Assumed()


def read(file: Attachment, assumed: Assumed = _USUAL) -> Reading:
    found = _read(file, assumed)
    if isinstance(found, str):
        raise FileError(f"{file.name}: {found}")
    return found


def read_as(kinds: tuple[type[R], ...], wanted: str, file: Attachment, assumed: Assumed = _USUAL) -> R:
    if not isinstance(found := read(file, assumed), kinds):
        raise FileError(f"{file.name} was read as {found.format}, but {wanted} is needed here.")
    return found


@lru_cache(maxsize=6)
def _read(file: Attachment, assumed: Assumed) -> Reading | str:
    """A refusal is remembered too, since the page asks again with every edit."""
    try:
        files = unpack(file.name, file.content)
        found = bem.read_bem(files, assumed) or meshes.read_mesh(files) or waves.read_waves(files)
    except FileError as error:
        return str(error)
    return found or "This is not wave data, a hull mesh or boundary element results in a format that wecscope reads."
