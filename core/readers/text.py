"""Bytes as text, however an editor or a spreadsheet saved them."""

import codecs


def decode(content: bytes) -> str | None:
    """UTF-8 or UTF-16 with or without a mark, or a Windows code page, with any line ends. None if it is not text."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", errors="replace")
    else:
        try:
            text = content.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode("cp1252", errors="replace")
    if "\0" in text:
        return None
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ").rstrip("\x1a")
