"""Tables, however they were saved: CSV with any usual separator, or xlsx."""

from __future__ import annotations

import csv
import io
import itertools
import re
import zipfile
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

import attrs

from bohatei.errors import InputError, in_source
from bohatei.input.numbers import plain_text
from bohatei.input.structuring import normal_name
from bohatei.input.textfiles import MOST_BYTES, read_bytes, read_text

MOST_ROWS = 20_000
HEADER_WITHIN = 30
_EMPTY = {"", "-", "--", "–", "—", "―", "‐", "ー", "n/a", "na", "null"}
_HEADER = re.compile(r"(.*?)\s*(?:[(\[]([^()\[\]]*)[)\]])?", re.DOTALL)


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

    def place(self, row: Row) -> str:
        return f"{self.source}, row {row.number}"


def is_table(path: Path) -> bool:
    return path.suffix.lower() in (".csv", ".tsv", ".txt", ".xlsx")


def read_grids(path: Path) -> list[list[list[str]]]:
    """Rows of cells: a grid for each sheet of a workbook, or for each separator of a text."""
    return _workbook(path) if path.suffix.lower() == ".xlsx" else _separated(path)


def read_sheet(path: Path, expected: Collection[str]) -> Sheet:
    """The rows under the header, which is the early row with most of the `expected` names."""

    def score(line: list[str]) -> int:
        return sum(_name_and_unit(cell)[0] in expected for cell in line)

    with in_source(path):
        grids = read_grids(path)
        lines = max(grids, key=lambda grid: max(map(score, grid[:HEADER_WITHIN]), default=0))
        start = max(range(len(lines[:HEADER_WITHIN])), key=lambda i: score(lines[i]), default=None)
        if start is None or not score(lines[start]):
            raise InputError("no header row was found", "Name the columns: type, width, ...")
        header = [_name_and_unit(cell) for cell in lines[start]]
        names = [name for name, _ in header if name]
        for name in {name for name in names if names.count(name) > 1}:
            raise InputError("the column is there twice", "Keep one.", name)
        body = [
            (number, line)
            for number, line in enumerate(lines[start + 1 :], start + 2)
            if any(cell.strip() for cell in line) and line != lines[start]
        ]
        if not 0 < len(body) <= MOST_ROWS:
            raise InputError(f"it has {len(body) or 'no'} rows", f"Give from 1 to {MOST_ROWS}.")
        commas = _uses_decimal_commas(plain_text(cell) for _, line in body for cell in line)
    return Sheet(str(path), tuple(Row(n, _cells(header, line, commas)) for n, line in body))


def _name_and_unit(header: str) -> tuple[str, str]:
    match = _HEADER.fullmatch(plain_text(header)[:200])
    assert match
    return normal_name(match[1]), (match[2] or "").strip()


def _cells(header: list[tuple[str, str]], line: list[str], commas: bool) -> dict[str, str]:
    cells = {}
    for index, cell in enumerate(line):
        name, unit = header[index] if index < len(header) else ("", "")
        if (text := plain_text(cell)).lower() in _EMPTY:
            continue
        if re.fullmatch(r"[+-]?[\d.,]+([eE][+-]?\d+)?", text) and name != "name":
            cell = f"{text.replace(',', '.') if commas else text} {unit}"
        cells[name or f"column_{index + 1}"] = cell.strip()
    return cells


def _uses_decimal_commas(cells: Iterable[str]) -> bool:
    """True if some number, unlike 1,234, can only have a decimal comma."""
    return any(re.fullmatch(r"[+-]?(\d+,(\d{1,2}|\d{4,})|0,\d+)([eE][+-]?\d+)?", c) for c in cells)


def _separated(path: Path) -> list[list[list[str]]]:
    text = read_text(path)
    try:
        return [
            list(itertools.islice(reader, 10 * MOST_ROWS))
            for mark in ",;\t|"
            for reader in [csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True)]
        ]
    except csv.Error as error:
        raise InputError(f"it is not a table ({error})", "Check its quotes.") from None


def _workbook(path: Path) -> list[list[list[str]]]:
    import openpyxl

    raw = io.BytesIO(read_bytes(path))
    try:
        if sum(item.file_size for item in zipfile.ZipFile(raw).infolist()) > 10 * MOST_BYTES:
            raise InputError("it unpacks to over 200 MB", "Keep only the sheet with the cases.")
        return [
            [
                ["" if value is None else str(value) for value in row]
                for row in itertools.islice(sheet.iter_rows(values_only=True), 10 * MOST_ROWS)
            ]
            for sheet in openpyxl.load_workbook(raw, read_only=True, data_only=True)
        ]
    except InputError:
        raise
    except Exception as error:  # openpyxl raises many kinds for a damaged file
        raise InputError(f"it is not a workbook ({error})", "Save it again as .xlsx.") from None
