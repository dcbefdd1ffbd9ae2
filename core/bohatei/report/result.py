"""The base of everything that a command returns."""

from __future__ import annotations

import json
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bohatei.report.blocks import Block, Cell, Fact, Facts, Figure
from bohatei.report.serialise import FORMAT_VERSION, plain
from bohatei.text import Text

if TYPE_CHECKING:
    import matplotlib.figure


class Result(ABC):
    """Subclass as a frozen attrs class and write `summary`.

    The fields become JSON. The terminal, tables, the report and notebook display follow.
    """

    @abstractmethod
    def summary(self) -> Iterable[Block]:
        """What the terminal shows: the verdict first."""

    def title(self) -> str:
        """The heading of the report; by default the name of the class."""
        words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type(self).__name__)
        return Text(words.capitalize(), "計算書")

    def details(self) -> Iterable[Block]:
        """What only the report adds: inputs, working and figures."""
        return ()

    def citations(self) -> Sequence[str]:
        """Sources, for the report."""
        return ()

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

    def figures(self, language: str = "en") -> dict[str, matplotlib.figure.Figure]:
        """The pictures of the report, by name."""
        from bohatei.report.figures import drawn

        blocks = (*self.summary(), *self.details())
        return {b.name: drawn(b, language) for b in blocks if isinstance(b, Figure)}

    def write_report(self, path: str | Path, language: str = "en") -> None:
        """One self-contained HTML page."""
        from bohatei.report.page import SEED, write_page

        seed = [Fact(SEED, str(self.seed))] if hasattr(self, "seed") else []
        write_page(self, Path(path), language, [Facts("", seed)])

    def _repr_html_(self) -> str:
        from bohatei.report.page import notebook_view

        return notebook_view(self)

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
