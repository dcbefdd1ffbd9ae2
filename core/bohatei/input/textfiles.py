"""Files as text, in the encodings that people save."""

from __future__ import annotations

import codecs
import itertools
from pathlib import Path

from bohatei.errors import InputError

MOST_BYTES = 20_000_000


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            raw = file.read(MOST_BYTES + 1)
    except OSError as error:
        problem = f"cannot be read ({error.strerror})"
        raise InputError(problem, "Check the path.", source=str(path)) from None
    if len(raw) > MOST_BYTES:
        raise InputError(f"it is over {MOST_BYTES // 10**6} MB", "Split it.", source=str(path))
    return raw


def read_text(path: Path) -> str:
    """The text of a file in UTF-8, UTF-16, Shift_JIS or Windows-1252, with `\\n` line ends."""
    raw = read_bytes(path)
    for encoding in _encodings(raw):
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        # Western accents can pass for Shift_JIS, but only as stray characters.
        if "\0" not in text and (encoding != "cp932" or _looks_japanese(text)):
            return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError("it is not text in a known encoding", "Save it as UTF-8.", source=str(path))


def _encodings(raw: bytes) -> tuple[str, ...]:
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return ("utf-32",)
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ("utf-16",)
    if b"\0" in raw:
        return ("utf-16-le" if raw[1::2].count(0) > raw[::2].count(0) else "utf-16-be",)
    return ("utf-8", "cp932", "cp1252")


def _looks_japanese(text: str) -> bool:
    wide = [not c.isascii() and not "\uff61" <= c <= "\uff9f" for c in text]
    runs = any(a and b for a, b in itertools.pairwise(wide))
    return runs or any("\u3000" <= c <= "\u30ff" or "\uff01" <= c <= "\uff5e" for c in text)
