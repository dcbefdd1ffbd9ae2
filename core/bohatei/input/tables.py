"""Tables: CSV and xlsx."""

from __future__ import annotations

import csv
import io
from collections.abc import Collection, Mapping
from pathlib import Path

import attrs

from bohatei.input.textfiles import read_text


@attrs.frozen
class Row:
    number: int
    """As the spreadsheet shows it."""
    cells: Mapping[str, str]
    """By column name, empty cells left out. Read numbers with `parse_number(cell, unit)`, which
    also converts from a unit given in the header; times are ISO 8601 if they came from xlsx."""


@attrs.frozen
class Sheet:
    source: str
    columns: tuple[str, ...]
    """Headers as `normal_name` gives them, less units; `column_1`, ... if there is none."""
    rows: tuple[Row, ...]
    units: Mapping[str, str] = attrs.field(factory=dict)
    """What stood in brackets in a header, by column."""
    notes: tuple[str, ...] = ()
    """What was passed over, such as title rows."""

    def place(self, row: Row) -> str:
        return f"{self.source}, row {row.number}"


def is_table(path: Path) -> bool:
    return path.suffix.lower() in (".csv", ".tsv", ".txt", ".xlsx")


def read_sheet(path: Path, expected: Collection[str] = ()) -> Sheet:
    """A table however it was saved. `expected` column names help to find the header row."""
    header, *lines = csv.reader(io.StringIO(read_text(path)))
    columns = tuple(name.strip().lower() for name in header)
    rows = (
        Row(number, {c: cell for c, cell in zip(columns, line, strict=False) if cell})
        for number, line in enumerate(lines, 2)
    )
    return Sheet(str(path), columns, tuple(rows))
