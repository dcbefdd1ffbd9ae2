"""A table with named columns, wherever its header stands."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path

import attrs

from bohatei.errors import InputError, in_source
from bohatei.input.grids import BLANKS, SUMMARIES, read_grids
from bohatei.input.numbers import is_unit, plain_text
from bohatei.input.structuring import normal_name
from bohatei.text import Text

MOST_ROWS = 20_000
HEADER_WITHIN = 30
REMARKS = ("note", "notes", "remark", "remarks", "comment", "comments", "備考")
"""Columns that are for people only."""
_NAMES = ("name", "名称")
_HEADER = re.compile(r"(.*?)\s*(?:[(\[]([^()\[\]]*)[)\]])?", re.DOTALL)
_BEFORE_SYMBOL = re.compile(r"([\u3040-\u9fff]+)_?[a-zα-ω][^.]{0,8}")
_DIGITS = re.compile(r"[+-]?[\d.,]+([eE][+-]?\d+)?")
_FOOTNOTE = re.compile(r"[#*※注]|notes?\b", re.IGNORECASE)

Header = list[tuple[str, str]]
"""The name and the unit of each column."""


@attrs.frozen
class Row:
    number: int
    """As the spreadsheet shows it."""
    cells: Mapping[str, str]
    """By column name, empty cells left out. A number carries its header's unit."""


@attrs.frozen
class Sheet:
    source: str
    rows: tuple[Row, ...]
    warnings: tuple[str, ...] = ()

    def place(self, row: Row) -> str:
        return f"{self.source}, row {row.number}"


def is_table(path: Path) -> bool:
    return (
        path.name.lower()
        .removesuffix(".gz")
        .endswith((".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls"))
    )


def read_sheet(path: Path, expected: Collection[str], *, only_expected: bool = False) -> Sheet:
    """The rows under the header, which is the early row with most of the `expected` names.

    `only_expected` leaves out remarks, and with a warning the columns that are like none of them.
    """

    def score(line: list[str]) -> int:
        return sum(_name_and_unit(cell, expected)[0] in expected for cell in line)

    with in_source(path):
        grids = read_grids(path)
        lines = max(
            grids, key=lambda grid: max(map(score, grid[:HEADER_WITHIN]), default=0), default=[]
        )
        start = max(range(len(lines[:HEADER_WITHIN])), key=lambda i: score(lines[i]), default=None)
        if start is None or not score(lines[start]):
            remedy = "Name the columns in a row, as `bohatei example --list` shows."
            raise InputError("no header row was found", remedy)
        header = [_name_and_unit(cell, expected) for cell in lines[start]]
        names = [name for name, _ in header if name]
        for name in {name for name in names if names.count(name) > 1}:
            raise InputError("the column is there twice", "Keep one.", name)
        body = {
            number: line
            for number, line in enumerate(lines[start + 1 :], start + 2)
            if any(plain_text(cell) not in BLANKS for cell in line) and line != lines[start]
        }
        if body and (with_units := _with_units(header, body[min(body)])):
            header = with_units
            del body[min(body)]
        asides = [number for number, line in body.items() if _is_aside(line)]
        for number in asides:
            del body[number]
        if not 0 < len(body) <= MOST_ROWS:
            raise InputError(f"it has {len(body) or 'no'} rows", f"Give from 1 to {MOST_ROWS}.")
        commas = _uses_decimal_commas(plain_text(cell) for line in body.values() for cell in line)
    rows = [Row(number, _cells(header, line, commas)) for number, line in body.items()]
    foreign = _foreign_columns(rows, expected) if only_expected else []
    if only_expected:
        unused = {*foreign, *REMARKS}
        rows = [Row(r.number, {k: v for k, v in r.cells.items() if k not in unused}) for r in rows]
    return Sheet(str(path), tuple(rows), tuple(_left_out(asides, foreign)))


def _foreign_columns(rows: Iterable[Row], expected: Collection[str]) -> list[str]:
    """A misspelt key, or a cell under no header, is not among them: the result would be wrong
    without it, so it stays to fail its rows."""
    columns = dict.fromkeys(column for row in rows for column in row.cells)
    absent = {*expected} - {*columns, *_NAMES, "type"}
    return [
        column
        for column in columns
        if column not in (*expected, *REMARKS)
        and not re.fullmatch(r"column_\d+|[^.]+\.\w.*", column)
        and not difflib.get_close_matches(column, absent, cutoff=0.75)
        and not any(key in column for key in absent)
    ]


def _left_out(rows: list[int], columns: list[str]) -> Iterator[Text]:
    if rows:
        listed = ", ".join(map(str, rows[:10])) + ", ..." * (len(rows) > 10)
        yield Text(
            f"Rows of totals or footnotes are left out: {listed}.",
            f"合計または注記の行を除きました: {listed} 行目。",
        )
    if listed := ", ".join(f"'{column}'" for column in columns):
        yield Text(
            f"Unknown columns are not used: {listed}.",
            f"次の列は入力項目にないため使用していません: {listed}。",
        )


def _name_and_unit(header: str, expected: Collection[str]) -> tuple[str, str]:
    """From `width (m)`, `width_m` or `堤体幅 B (m)`."""
    match = _HEADER.fullmatch(plain_text(header)[:200])
    assert match
    name, unit = normal_name(match[1]), (match[2] or "").strip()
    if name in expected:
        return name, unit
    stem, _, last = name.rpartition("_")
    if not unit and is_unit(last) and stem.rstrip("_/,") in expected:
        return stem.rstrip("_/,"), last
    named = _BEFORE_SYMBOL.fullmatch(name)
    return named[1] if named and named[1] in expected else name, unit


def _with_units(header: Header, line: list[str]) -> Header | None:
    """The header with the units of the row under it, if that is a row of units."""
    cells = [plain_text(cell).strip("()[] ") for cell in line] + [""] * len(header)
    if any(map(_DIGITS.fullmatch, cells)) or not any(is_unit(c) for c in cells if c not in BLANKS):
        return None
    return [
        (name, unit or ("" if cell.lower() in BLANKS else cell))
        for (name, unit), cell in zip(header, cells, strict=False)
    ]


def _is_aside(line: list[str]) -> bool:
    """A footnote, or a row of totals."""
    first, *rest = [plain_text(cell) for cell in line if cell.strip()]
    numbers = [cell for cell in rest if _DIGITS.fullmatch(cell)]
    if first.lower() in SUMMARIES:
        return len(numbers) == sum(cell not in BLANKS for cell in rest)
    return bool(_FOOTNOTE.match(first)) and not numbers


def _cells(header: Header, line: list[str], commas: bool) -> dict[str, str]:
    cells = {}
    for index, cell in enumerate(line):
        name, unit = header[index] if index < len(header) else ("", "")
        if (text := plain_text(cell)).lower() in BLANKS:
            continue
        if _DIGITS.fullmatch(text) and name not in _NAMES:
            cell = f"{text.replace(',', '.') if commas else text} {unit}"
        cells[name or f"column_{index + 1}"] = cell.strip()
    return cells


def _uses_decimal_commas(cells: Iterable[str]) -> bool:
    """True if some number, unlike 1,234, can only have a decimal comma."""
    return any(re.fullmatch(r"[+-]?(\d+,(\d{1,2}|\d{4,})|0,\d+)([eE][+-]?\d+)?", c) for c in cells)
