"""From files that a user chose or dropped to the edit that puts them where they belong."""

import base64
import re
from collections.abc import Mapping
from typing import Any

from wecscope.app.wording import listing
from wecscope.cache import uploads
from wecscope.core.case import formats
from wecscope.core.case.attachment import Attachment
from wecscope.core.errors import CaseError, FileError
from wecscope.core.readers.bem.data import BemResults
from wecscope.core.readers.meshes.data import HullMesh
from wecscope.core.readers.reading import Reading
from wecscope.core.readers.recognise import read
from wecscope.core.readers.text import decode
from wecscope.core.readers.waves.data import Elevation, SeaStates

_MAIN_FILES = (".out", ".1", ".cal", ".nc", ".h5")
_WAVE_FILES = (".csv", ".tsv", ".xlsx", ".txt", ".gz", ".data_spec")
_LIKE_A_CASE = re.compile(r"^\s*(\[(device|sea|pto|water|numerics|site|pins\.)|(comparison_)?format\s*=)", re.M | re.I)


def edit_for(files: Mapping[str, bytes], key: str, user: str) -> dict[str, Any]:
    """`key` is the field whose button was pressed, if any. It settles whether wave data is a sea or a site."""
    if len(files) == 1:
        name, content = next(iter(files.items()))
        if name.lower().endswith(".toml") or _LIKE_A_CASE.search(decode(content[:4000]) or ""):
            return {"file": base64.b64encode(_without_copies(content, user)).decode()}
    changes, news = dict[str, Any](), []
    for file in _sorted_out(files):
        found = read(file)
        changes |= _changes_for(found, uploads.keep(file, user), key)
        news.append(f"{file.name} as {found.format}")
    return {"set": changes, "news": f"Read {listing(news)}."}


def _sorted_out(files: Mapping[str, bytes]) -> list[Attachment]:
    """Wave data that came with a device's files is set apart. A run is named after its main file."""
    names = sorted(files, key=lambda name: (not name.lower().endswith(_MAIN_FILES), name))
    waves = [
        name for name in names if len(files) > 1 and name.lower().endswith(_WAVE_FILES) and _is_waves(name, files[name])
    ]
    groups = [waves, [name for name in names if name not in waves]]
    return [Attachment.of({name: files[name] for name in group}) for group in groups if group]


def _is_waves(name: str, content: bytes) -> bool:
    try:
        return isinstance(read(Attachment(name, content)), SeaStates | Elevation)
    except FileError:
        return False


def _changes_for(found: Reading, reference: str, key: str) -> dict[str, Any]:
    """What described the last file is cleared."""
    if isinstance(found, BemResults):
        heaves = [number for number, mode in enumerate(found.modes, 1) if mode.motion == "heave"]
        modes = heaves if len(heaves) == 2 else heaves[:1] or None
        anew = dict.fromkeys(
            f"device.{name}" for name in ("mass", "stiffness", "friction", "convention", "length_scale")
        )
        return {"device.kind": "imported", "device.file": reference, "device.modes": modes, "sea.heading": None} | anew
    if isinstance(found, HullMesh):
        return {"device.kind": "mesh", "device.file": reference, "device.z_offset": None, "device.unit": None}
    if isinstance(found, SeaStates) and len(found.hs) > 1 and key != "sea.file":
        return {"site.file": reference, "site.period": None, "view.tab": "site"}
    return {"sea.kind": "measured", "sea.file": reference, "sea.record": None, "sea.scale": None}


def _without_copies(content: bytes, user: str) -> bytes:
    """A saved case or comparison, whose files are stored here so that they need not travel with every request."""
    try:
        tables = formats.parse_toml(content)
    except CaseError as error:
        raise FileError(f"The file was not opened. {error}") from None
    if not isinstance(copies := tables.get(formats.FILES), dict):
        return content
    for reference, text in copies.items():
        uploads.keep(Attachment.from_embedded(reference, text), user)
    return formats.write_toml({key: table for key, table in tables.items() if key != formats.FILES}).encode()
