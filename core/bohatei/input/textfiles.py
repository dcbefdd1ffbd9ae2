"""Files as text, in the encodings that people save."""

from __future__ import annotations

import codecs
import gzip
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from bohatei.errors import InputError

MOST_BYTES = 20_000_000

_inputs: ContextVar[set[Path] | None] = ContextVar("inputs", default=None)
_WIDE = "[^\x00-\x7f\uff61-\uff9f]"
_JAPANESE = re.compile(f"{_WIDE}{_WIDE}|[\u3000-\u30ff\uff01-\uff5e]")


@contextmanager
def collecting_inputs() -> Iterator[set[Path]]:
    """The files that are read or named meanwhile, which no output may replace."""
    found: set[Path] = set()
    token = _inputs.set(found)
    try:
        yield found
    finally:
        _inputs.reset(token)


def note_input(path: Path) -> None:
    if (found := _inputs.get()) is not None:
        found.add(path)


def read_bytes(path: Path, most: int = MOST_BYTES) -> bytes:
    """The content of a file, unpacked if it is gzipped."""
    note_input(path)
    try:
        with path.open("rb") as file:
            zipped = file.peek(2)[:2] == b"\x1f\x8b"
            raw = (gzip.GzipFile(fileobj=file) if zipped else file).read(most + 1)
    except (OSError, EOFError, ValueError, zlib.error) as error:
        problem = f"cannot be read ({getattr(error, 'strerror', None) or error})"
        raise InputError(problem, "Check the path and the file.", source=str(path)) from None
    if len(raw) > most:
        raise InputError(f"it is over {most // 10**6} MB", "Split it.", source=str(path))
    return raw


def read_text(path: Path) -> str:
    """The text of a file in UTF-8, UTF-16, Shift_JIS or Windows-1252, with `\\n` line ends."""
    return decoded(read_bytes(path), path)


def decoded(raw: bytes, path: Path) -> str:
    for encoding in _encodings(raw):
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding == "cp1252" and _mostly_utf8(raw):
            text = raw.decode("utf-8", "replace")
        # Western accents can pass for Shift_JIS, but only as stray characters.
        if "\0" not in text and (encoding != "cp932" or _JAPANESE.search(text)):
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


def _mostly_utf8(raw: bytes) -> bool:
    """True for UTF-8 with a stray byte pasted in."""
    text = raw.decode("utf-8", "replace")
    return len(text) - len(text.encode("ascii", "ignore")) > 2 * text.count("\ufffd")
