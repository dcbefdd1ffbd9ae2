"""The base of everything that a command returns."""

from __future__ import annotations

import json
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from bohatei.report.blocks import Block, Cell
from bohatei.report.serialise import FORMAT_VERSION, plain


class Result(ABC):
    """Subclass as a frozen attrs class and write `summary`.

    The fields become JSON. The terminal output and the tables follow.
    """

    @abstractmethod
    def summary(self) -> Iterable[Block]:
        """What the terminal shows: the verdict first."""

    def cautions(self) -> Sequence[str]:
        """Warnings for standard error; by default the field `warnings`."""
        return getattr(self, "warnings", ())

    def trusted(self) -> bool:
        """False makes the command exit with 1."""
        return True

    def rows(self) -> Iterable[Mapping[str, Cell]]:
        """The table for CSV and xlsx; by default one row of every single value."""
        return [flattened(plain(self))]

    def to_dict(self) -> dict[str, Any]:
        return {"format_version": FORMAT_VERSION, **plain(self)}

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=2, ensure_ascii=False, allow_nan=False)

    def __str__(self) -> str:
        from bohatei.report.terminal import as_text

        return as_text(self.summary())


def flattened(data: Mapping[str, Any], prefix: str = "") -> dict[str, Cell]:
    """Nested tables under dotted names; lists are left out."""
    row: dict[str, Cell] = {}
    for key, value in data.items():
        if isinstance(value, Mapping):
            row |= flattened(value, f"{prefix}{key}.")
        elif not isinstance(value, list):
            row[f"{prefix}{key}"] = value
    return row
