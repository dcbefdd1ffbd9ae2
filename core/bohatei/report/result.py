"""The base of everything that a command returns."""

from __future__ import annotations

import json
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from bohatei.report.blocks import Block, Cell
from bohatei.report.serialise import FORMAT_VERSION, plain


class Result(ABC):
    """Subclass as a frozen attrs class and write `title` and `summary`.

    The fields become JSON. The terminal, tables, the report and notebook display follow.
    """

    @abstractmethod
    def title(self) -> str:
        """The heading of the report."""

    @abstractmethod
    def summary(self) -> Iterable[Block]:
        """What the terminal shows and the report starts with: the verdict first."""

    def details(self) -> Iterable[Block]:
        """What only the report adds: inputs, working and figures."""
        return ()

    def citations(self) -> Sequence[str]:
        """Sources, for the report."""
        return ()

    def cautions(self) -> Sequence[str]:
        """Warnings for standard error and the report; by default the field `warnings`."""
        return getattr(self, "warnings", ())

    def trusted(self) -> bool:
        """False makes the command exit with 1."""
        return True

    def rows(self) -> Iterable[Mapping[str, Cell]]:
        """The table for CSV, xlsx and sweeps; by default one row of every single value."""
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
