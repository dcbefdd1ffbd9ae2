"""Files as text."""

from __future__ import annotations

import gzip
from pathlib import Path

from bohatei.errors import InputError


def read_text(path: Path) -> str:
    """The text of a file, gzipped or not, with `\\n` line ends."""
    try:
        raw = path.read_bytes()
    except OSError as error:
        problem = f"cannot be read ({error.strerror})"
        raise InputError(problem, "Check the path.", source=str(path)) from None
    if raw[:2] == b"\x1f\x8b":
        raw = gzip.decompress(raw)
    try:
        text = raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = raw.decode("cp932")
    return text.replace("\r\n", "\n").replace("\r", "\n")
