"""A list of storm peaks, however it was saved."""

from __future__ import annotations

import math
import re
from collections import Counter
from datetime import date, timedelta
from pathlib import Path

import attrs

from bohatei import InputError, in_source
from bohatei.input import (
    SUMMARIES,
    Frame,
    Page,
    Table,
    choose_column,
    choose_pages,
    collecting_doubts,
    column_unit,
    meaning_of,
    parse_table,
    read_numbers,
    read_pages,
)
from bohatei.input.meanings import time_part
from bohatei.input.numbers import CELL_ERROR, plain_text
from bohatei.input.records import MOST_BYTES
from bohatei.input.shapes import DATE, NUMBER
from bohatei.input.units import LENGTHS

MOST_PEAKS = 20_000
HIGHEST = 40.0
"""m. Above any sea state on record, so a missing-value code or another unit."""

_YEAR = re.compile(r"(?<![\d.,])(1[89]\d\d|2[01]\d\d)(?![\d,]|\.\d+$)")
_FIRST_YEAR = re.compile(r"(?<![\d.])(1[89]|2[01])\d\d")
_DOTTED_DATE = re.compile(r"\d\d?\.\d\d?\.(\d{4})")
_SERIAL_DAY = re.compile(r"[1-6]\d{4}([.,]\d+)?")
"""A spreadsheet's count of days."""
_COMPACT_DATE = re.compile(r"(1[89]\d\d|2[01]\d\d)[01]\d[0-3]\d(\d\d){0,3}")


@attrs.frozen
class PeakList:
    peaks: list[float]
    years: list[int]
    """The calendar year of each peak; empty unless all have one."""
    skipped: list[int]
    """Rows below the header that gave no peak."""


def read_peaks(source: Path | Frame, column: str | None = None) -> PeakList:
    def with_peaks(pages: list[Page]) -> list[Page]:
        return [page for page in pages if _may_hold_peaks(page, column)]

    lists = []
    for page in choose_pages(read_pages(source, index_name="time"), with_peaks):
        with in_source(page.source):
            lists.append(_peaks(_table(page), column))
    dated = all(part.years for part in lists)
    return PeakList(
        peaks=[peak for part in lists for peak in part.peaks],
        years=[year for part in lists for year in part.years] if dated else [],
        skipped=[row for part in lists for row in part.skipped],
    )


def is_series(source: Path | Frame, most_a_year: int) -> bool:
    """Whether a file, readable or not, has more rows in some year than a list of storms can."""
    try:
        with collecting_doubts():
            pages = read_pages(source, MOST_BYTES, index_name="time")
    except InputError:
        return True  # a binary format
    lines = (line for page in pages for line in page.lines(2000))
    years = Counter(found[0] for line in lines if (found := _FIRST_YEAR.search(line)))
    return max(years.values(), default=0) > most_a_year


def _table(page: Page) -> Table:
    lines = page.lines()
    if (count := sum(bool(line.strip(" \t,;")) for line in lines)) > 2 * MOST_PEAKS:
        raise InputError(f"it has {count} rows", f"Give one peak a row, at most {MOST_PEAKS}.")
    return parse_table(lines, page.first_row)


def _may_hold_peaks(page: Page, column: str | None) -> bool:
    """Whether a sheet has a column of wave heights, or several."""
    try:
        table = parse_table(page.lines(300))
    except InputError:
        return False
    if not column:
        kinds = {meaning_of(table.names[index]).kind for index in table.numeric_columns()}
        return bool(kinds & {"wave_height", "height", ""})
    try:
        with collecting_doubts():
            _height_column(table, column)
    except InputError:
        return False
    return True


def _peaks(table: Table, column: str | None) -> PeakList:
    if len(table.rows) > MOST_PEAKS:
        remedy = f"Give one peak a row, at most {MOST_PEAKS}."
        raise InputError(f"it has {len(table.rows)} rows of numbers", remedy)
    index = _height_column(table, column)
    if re.match(r"\d+[.,]\d", name := table.names[index]):
        raise InputError(f"'{name}' is neither a column name nor a number", "Correct it.")
    cells = _without_asides(table, index)
    notes = [row for row, cell in zip(table.rows, cells, strict=True) if not cell]
    unit = column_unit(name, "wave_height", table.with_notes(notes).preamble) or "m"
    numbers = read_numbers(cells, table.numbers, "row", small=unit in ("m", "ft"))
    peaks, rows, skipped = [], [], []
    for at, value in enumerate(numbers.values.tolist()):
        if math.isnan(value):
            skipped.append(table.numbers[at])
            continue
        peaks.append(value * _worth((numbers.units and numbers.units[at]) or unit))
        rows.append(at)
        if not 0 < peaks[-1] <= HIGHEST:
            problem = f"{cells[at]} is not a wave height of 0 to {HIGHEST:g} m"
            remedy = "Remove missing-value codes, and name any other unit: hs (cm)."
            raise InputError(problem, remedy, f"row {table.numbers[at]}")
    return PeakList(peaks, _years(table, index, rows), skipped)


def _worth(unit: str) -> float:
    if unit not in LENGTHS:
        raise InputError(f"'{unit}' is no unit of wave height", f"Use {', '.join(LENGTHS)}.")
    return LENGTHS[unit]


def _without_asides(table: Table, index: int) -> list[str]:
    """The column, with rows of totals and the notes under the list left empty."""
    cells = table.column(index)
    last = max((at for at, cell in enumerate(cells) if NUMBER.fullmatch(cell)), default=len(cells))
    for at, row in enumerate(table.rows):
        is_note = at > last and not cells[at][:1].isdigit() and not CELL_ERROR.fullmatch(cells[at])
        label = next(filter(None, map(plain_text, row)), "")
        if is_note or label.lower() in SUMMARIES:
            cells[at] = ""
    return cells


def _height_column(table: Table, column: str | None) -> int:
    def counts_or_dates(index: int) -> bool:
        cells = [cell for cell in table.column(index) if NUMBER.fullmatch(cell)]
        if meaning_of(table.names[index]).kind or not cells or not all(map(str.isdecimal, cells)):
            return False
        values = [int(cell[:18]) for cell in cells]
        return min(values) >= 1800 or values == list(range(values[0], values[0] + len(values)))

    numeric = table.numeric_columns()
    if not column and len(numeric) > 1:
        numeric = [index for index in numeric if not counts_or_dates(index)]
    return choose_column(table.names, "wave_height", column, numeric)


def _years(table: Table, heights: int, rows: list[int]) -> list[int]:
    """From a column of times; failing that from a nameless one. A storm's number is no year."""
    kinds = ["time" if time_part(name) else meaning_of(name).kind for name in table.names]
    others = [index for index in range(len(kinds)) if index != heights]
    for kind in ("time", "", "label"):
        for index in (index for index in others if kinds[index] == kind):
            cells = table.column(index)
            if kind == "label" and not all(DATE.match(cells[at]) for at in rows):
                continue
            years = [_year(cells[at], kind == "time") for at in rows]
            if all(years):
                return years
    return []


def _year(cell: str, is_time: bool) -> int:
    """0 if the cell gives none."""
    if is_time and _SERIAL_DAY.fullmatch(cell):
        return (date(1899, 12, 30) + timedelta(days=int(cell[:5]))).year
    found = _COMPACT_DATE.fullmatch(cell) or _DOTTED_DATE.match(cell) or _YEAR.search(cell)
    return int(found[1]) if found else 0
