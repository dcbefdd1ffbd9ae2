"""A list of storm peaks, however it was saved."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from pathlib import Path

import attrs

from bohatei import InputError, did_you_mean, in_source
from bohatei.input import MISSING, SUMMARIES, parse_number, read_grids, read_lines

MOST_PEAKS = 20_000
HIGHEST = 40.0
"""m. Above any sea state on record, so a missing-value code or another unit."""

_Line = tuple[int, list[str]]
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+|\d{1,3},\d+)(e[+-]?\d+)?\s*(m|cm|mm|ft)?", re.I)
_HEIGHT = re.compile(r"(?<![a-z])(h|hs|hm0|hmo|hsig|swh|wvht|height|peaks?)(?![a-z])|波高", re.I)
_NOT_HEIGHT = re.compile(
    r"(?<![a-z])(period|tp|t|dir|direction|date|time|year|month|day|hour|rank|no|id)(?![a-z])"
    r"|周期|波向|順位|番号|^[年月日時]+$",
    re.I,
)
_UNIT = re.compile(r"(?<![a-z])(m|cm|mm|ft|feet)(?![a-z0-9])", re.I)
_YEAR = re.compile(r"(?<![\d.,])(1[89]\d\d|2[01]\d\d)(?![\d,]|\.\d+$)")
_COMMENT = re.compile(r"#(?!N/A$|[A-Z/0]+[!?]$)")  # but not a spreadsheet's #DIV/0!


@attrs.frozen
class PeakList:
    peaks: list[float]
    years: list[int]
    """The calendar year of each peak; empty unless all have one."""
    skipped: list[int]
    """Rows below the header that gave no peak."""


def read_peaks(path: Path, column: str | None = None) -> PeakList:
    with in_source(path):
        lines = max(_layouts(path), key=_merit, default=[])
        header, body = _split(lines)
        if not 0 < len(body) <= MOST_PEAKS:
            remedy = f"Give one peak a row, at most {MOST_PEAKS}."
            raise InputError(f"it has {len(body) or 'no'} rows of numbers", remedy)
        index = _named(header, body, column) if column else _height_column(header, body)
        if re.match(r"\d+[.,]\d", first := _cell(header, index)):
            raise InputError(f"'{first}' is neither a column name nor a number", "Correct it.")
    unit = _UNIT.search(_cell(header, index))
    worth = parse_number(f"1 {unit[1].lower().replace('feet', 'ft')}", "m") if unit else 1.0
    last = max(number for number, cells in body if _is_number(_cell(cells, index)))
    peaks, years, skipped = [], [], []
    for number, cells in body:
        text = _cell(cells, index)
        note = number > last and not text[:1].isdigit()
        if text.lower() in MISSING or cells[0].lower() in SUMMARIES or note:
            skipped.append(number)
            continue
        with in_source(f"{path}, row {number}"):
            if 0 < len(header) < len(cells) and text.isdigit() and cells[-1].isdigit():
                remedy = "With decimal commas, separate the columns by semicolons."
                raise InputError("it has more cells than the header", remedy)
            peak = parse_number(text.replace(",", "."), "m") * (1 if text[-1].isalpha() else worth)
            if not 0 < peak <= HIGHEST:
                remedy = "Remove missing-value codes, and name any other unit: hs (cm)."
                raise InputError(f"{text} is not a wave height of 0 to {HIGHEST:g} m", remedy)
        peaks.append(peak)
        dates = (_YEAR.search(cell) for i, cell in enumerate(cells) if i != index)
        years += [int(date[1]) for date in dates if date][:1]
    return PeakList(peaks, years if len(years) == len(peaks) else [], skipped)


def _layouts(path: Path) -> list[list[_Line]]:
    grids = read_grids(path)
    if path.suffix.lower() != ".xlsx":
        # On a tie the first wins: 9,32 is then one number, not two.
        spaced = [re.split(r"\s+(?![(\[])", line.strip()) for line in read_lines(path)]
        grids = [*grids[1:], grids[0], spaced]
    layouts = []
    for grid in grids:
        rows = ([unicodedata.normalize("NFKC", cell).strip() for cell in row] for row in grid)
        layouts.append(
            [(n, r) for n, r in enumerate(rows, 1) if any(r) and not _COMMENT.match(r[0])]
        )
    return layouts


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def _cell(cells: list[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


def _merit(lines: list[_Line]) -> tuple[bool, int]:
    """A layout is good if its header fits its rows, and many of the rows hold a number."""
    header, body = _split(lines)
    rows = [cells for _, cells in body if any(map(_is_number, cells))]
    # "hs, m" above 9,32 is one column, but "no,hs" above 1,9 is two.
    if len(header) == 2 and _UNIT.fullmatch(header[1]):
        return False, 0
    several = len(header) == 1 and re.search(r"\w,(?!\s*(m|cm|mm|ft)$)", header[0])
    uncut = several and all("," in cells[0] for cells in rows)
    return bool(rows) and not uncut, len(rows)


def _split(lines: list[_Line]) -> tuple[list[str], list[_Line]]:
    """The header, if any, and the rows from the first that looks like most of them."""
    patterns = [tuple(i for i, cell in enumerate(cells) if _is_number(cell)) for _, cells in lines]
    usual = Counter(filter(None, patterns)).most_common(1)
    if not usual:
        return [], []
    start = patterns.index(usual[0][0])
    for index in reversed(range(start)):
        cells = lines[index][1]
        if not patterns[index] and any(_HEIGHT.search(_cell(cells, i)) for i in usual[0][0]):
            body = lines[index + 1 :]
            if body[0][0] < lines[start][0] and not patterns[index + 1]:
                units = body[0][1]
                if any(_UNIT.fullmatch(cell.strip("()[]")) for cell in units):
                    return [f"{name} {_cell(units, i)}" for i, name in enumerate(cells)], body[1:]
            return cells, body
    # Without a known name, rows that lack a value may still precede the first full one.
    while start and patterns[start - 1] and patterns[start - 1][0] == usual[0][0][0]:
        start -= 1
    return (lines[start - 1][1] if start and not patterns[start - 1] else []), lines[start:]


def _numeric_columns(body: list[_Line]) -> list[int]:
    counts = Counter(i for _, cells in body for i, cell in enumerate(cells) if _is_number(cell))
    return sorted(index for index, count in counts.items() if 4 * count >= len(body))


def _named(header: list[str], body: list[_Line], column: str) -> int:
    numeric = _numeric_columns(body)
    known = {name.lower(): i for i in numeric for name in (str(i + 1), _cell(header, i)) if name}
    if (wanted := unicodedata.normalize("NFKC", column).lower()) not in known:
        raise InputError(f"'{column}' holds no numbers", did_you_mean(column, known), "--column")
    return known[wanted]


def _height_column(header: list[str], body: list[_Line]) -> int:
    def counts_or_dates(index: int) -> bool:
        cells = [cell for _, row in body if _is_number(cell := _cell(row, index))]
        if not all(cell.isdigit() for cell in cells):
            return False
        values = [int(cell) for cell in cells]
        return min(values) >= 1800 or values == list(range(values[0], values[0] + len(values)))

    numeric = _numeric_columns(body)
    left = [i for i in numeric if not _NOT_HEIGHT.search(_cell(header, i))]
    named = [i for i in left if _HEIGHT.search(_cell(header, i))]
    found = named or (numeric if len(numeric) == 1 else [i for i in left if not counts_or_dates(i)])
    if len(found) != 1:
        names = ", ".join(_cell(header, i) or str(i + 1) for i in found or numeric)
        raise InputError(f"the column of peaks is unclear ({names})", "Name it with --column.")
    return found[0]
