"""A user's file inside a case. The case holds its bytes, so that nothing downstream ever opens a path."""

import base64
import gzip
import hashlib
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path, PurePosixPath
from typing import Any, Self

from wecscope.core.case.parameter import Parameter
from wecscope.core.errors import CaseError, FileError
from wecscope.core.readers import bem, bundle

DIGITS = 32
_FILE_KEYS = ("device.file", "sea.file", "site.file")
_MOST_EMBEDDED_BYTES = 4 * bundle.MOST_BYTES
_LONGEST_PATH = 500
_REFERENCE = re.compile(rf"(.*)#([0-9a-f]{{{DIGITS}}})", re.S)


@dataclass(frozen=True, eq=False)
class Attachment:
    """As text it is `name#digest`, which is how links and the page refer to it."""

    name: str
    content: bytes = field(repr=False)

    def __post_init__(self) -> None:
        name = PurePosixPath(self.name.replace("\\", "/")).name
        object.__setattr__(self, "name", "".join(filter(str.isprintable, name))[-100:].strip() or "file")

    @classmethod
    def of(cls, files: Mapping[str, bytes]) -> Self:
        """One file, or several that belong together under the name of the first."""
        name = next(iter(files))
        return cls(name, files[name] if len(files) == 1 else bundle.pack(files))

    @classmethod
    def load(cls, path: Path) -> Self:
        """With the files that belong to it, such as a WAMIT run's .3 beside its .1."""
        try:
            paths = bem.companions(path)
            if not all(each.is_file() for each in paths.values()):
                raise FileError(
                    f"Cannot read {path}: {'it is not a file' if path.exists() else 'there is no such file'}."
                )
            if sum(each.stat().st_size for each in paths.values()) > bundle.MOST_BYTES:
                raise FileError(f"{path.name} is larger than {bundle.MOST_BYTES // 10**6} MB.")
            return cls(path.name, cls.of({name: each.read_bytes() for name, each in paths.items()}).content)
        except OSError as error:
            raise FileError(f"Cannot read {path}: {error.strerror}.") from None

    @classmethod
    def from_embedded(cls, reference: str, text: object) -> Self:
        name, digest = split_reference(reference)
        try:
            found = cls(name, bundle.gunzipped(base64.b64decode(str(text)), bundle.MOST_BYTES))
        except ValueError:
            found = None
        if not found or found.digest != digest:
            raise FileError(f"The copy of {name[:100]} under [files] is damaged.")
        return found

    def embedded(self) -> str:
        return base64.b64encode(gzip.compress(self.content, 6, mtime=0)).decode()

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.content).hexdigest()[:DIGITS]

    def __str__(self) -> str:
        return f"{self.name}#{self.digest}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Attachment) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(self.digest)


Finder = Callable[[str], Attachment]
"""Gives the file that a text in a case refers to, or raises `FileError`."""


@dataclass(frozen=True)
class File(Parameter):
    """Text is never taken for a path here. Only `Case.load` and Python can name one, so a browser cannot."""

    def read(self, given: object) -> Attachment:
        if isinstance(given, Attachment):
            return given
        if isinstance(given, Path):
            return Attachment.load(given)
        raise ValueError("A file is needed. In Python, give it as a pathlib.Path.")


def split_reference(reference: str) -> tuple[str, str]:
    """The name, and the digest if there is one."""
    return (found[1], found[2]) if (found := _REFERENCE.fullmatch(reference)) else (reference, "")


def attach(values: Mapping[str, Any], find: Finder) -> dict[str, Any]:
    """The dotted keys, with each reference to a file replaced by that file."""
    found, faults = dict(values), {}
    for key, value in values.items():
        if key in _FILE_KEYS and isinstance(value, str):
            try:
                found[key] = find(value)
            except ValueError as error:
                faults[key] = str(error)
    if faults:
        raise CaseError(faults)
    return found


def finder(embedded: object, otherwise: Finder) -> Finder:
    """Looks first among the copies that a saved case carries under `[files]`."""
    copies = embedded if isinstance(embedded, dict) else {}
    sizes = []

    @cache  # Pins often share a file.
    def find(text: str) -> Attachment:
        found = Attachment.from_embedded(text, copies[text])
        sizes.append(len(found.content))
        if sum(sizes) > _MOST_EMBEDDED_BYTES:
            raise FileError(f"The copies under [files] are larger than {_MOST_EMBEDDED_BYTES // 10**6} MB, unpacked.")
        return found

    return lambda text: find(text) if text in copies else otherwise(text)


def beside(folder: Path) -> Finder:
    def find(reference: str) -> Attachment:
        name, digest = split_reference(reference)
        if len(name) > _LONGEST_PATH or re.search("[\0-\x1f\ud800-\udfff]", name):
            raise FileError(
                f"A path is one line of at most {_LONGEST_PATH} characters. Write it with / between its folders."
            )
        found = Attachment.load(folder / name.replace("\\", "/"))
        if digest and found.digest != digest:
            raise FileError(f'{name} differs from the file that the case was made with. To use it, write "{name}".')
        return found

    return find
