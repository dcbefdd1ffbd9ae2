"""Writing results to files."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from bohatei.errors import InputError


def write_atomically(path: Path, content: str | bytes, inputs: Iterable[Path] = ()) -> None:
    """Write all of `content` or nothing, and never over one of `inputs`."""
    if any(path.resolve() == source.resolve() for source in inputs):
        raise InputError("it is an input of this run", "Choose another name.", source=str(path))
    partial = path.with_name(f".{path.name}.part")
    partial.write_bytes(content.encode() if isinstance(content, str) else content)
    partial.replace(path)
