"""From files that a user chose or dropped to the edit that puts them where they belong."""

import base64
import re
from collections.abc import Mapping
from typing import Any

from wecscope.cache import uploads
from wecscope.core.case import formats
from wecscope.core.case.attachment import Attachment
from wecscope.core.errors import CaseError, FileError
from wecscope.core.readers.bem.data import BemResults
from wecscope.core.readers.meshes.data import HullMesh
from wecscope.core.readers.recognise import read
from wecscope.core.readers.text import decode
from wecscope.core.readers.waves.data import SeaStates

_LIKE_A_CASE = re.compile(r"^\s*(\[(device|sea|pto|water|numerics|site|pins\.)|(comparison_)?format\s*=)", re.M | re.I)


def edit_for(files: Mapping[str, bytes], key: str) -> dict[str, Any]:
    """`key` is the field whose button was pressed, if any. It settles whether wave data is a sea or a site."""
    file = Attachment.of(files)
    if file.name.lower().endswith(".toml") or _LIKE_A_CASE.search(decode(file.content[:4000]) or ""):
        return {"file": base64.b64encode(_without_copies(file.content)).decode()}
    found = read(file)
    reference = uploads.keep(file)
    if isinstance(found, BemResults):
        heaves = [number for number, mode in enumerate(found.modes, 1) if mode.motion == "heave"]
        modes = heaves if len(heaves) == 2 else heaves[:1] or None
        anew = dict.fromkeys(f"device.{name}" for name in ("mass", "stiffness", "convention", "length_scale"))
        changes = {"device.kind": "imported", "device.file": reference, "device.modes": modes} | anew
    elif isinstance(found, HullMesh):
        changes = {"device.kind": "mesh", "device.file": reference}
    elif isinstance(found, SeaStates) and len(found.hs) > 1 and key != "sea.file":
        changes = {"site.file": reference, "site.period": None, "view.tab": "site"}
    else:
        changes = {"sea.kind": "measured", "sea.file": reference, "sea.record": None, "sea.scale": None}
    return {"set": changes, "news": f"Read {file.name} as {found.format}."}


def _without_copies(content: bytes) -> bytes:
    """A saved case or comparison, whose files are stored here so that they need not travel with every request."""
    try:
        tables = formats.parse_toml(content)
    except CaseError as error:
        raise FileError(f"The file was not opened. {error}") from None
    if not isinstance(copies := tables.get(formats.FILES), dict):
        return content
    for reference, text in copies.items():
        uploads.keep(Attachment.from_embedded(reference, text))
    return formats.write_toml({key: table for key, table in tables.items() if key != formats.FILES}).encode()
