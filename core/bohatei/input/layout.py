"""A table of measurements: where its preamble, header and rows are, and what parts its cells.

Names go to columns by position alone. A header that does not fit its rows is a stop.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import attrs

from bohatei.errors import InputError
from bohatei.input.cells import (
    MISSING,
    MONTH,
    MOST_COLUMNS,
    SEPARATORS,
    SPACES,
    Grid,
    check_names,
    split_cells,
)
from bohatei.input.columns import NoColumn
from bohatei.input.meanings import meaning_of, time_part
from bohatei.input.numbers import CELL_ERROR, plain_text
from bohatei.input.units import unit_symbol, units_in
from bohatei.input.zones import zones_in

SAMPLE = 300
"""The rows that a layout is told from."""
_HEADER_ROWS = 5

NUMBER = re.compile(
    r"(?P<digits>[+-]?(?:\d{1,3}(?:[,. ']\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d*)?|[.,]\d+)"
    r"(?:[eE][+-]?\d+)?) ?(?P<unit>[cm]?m|ft|[hk]Pa)?"
)
DATE = re.compile(
    r"\d{4} ?[-/.年년] ?\d\d? ?[-/.月월] ?\d\d?(?!\d)(?: ?[日일]|\.(?!\d))?"
    r"|\d\d?(?P<mark>[-/.])\d\d?(?P=mark)(?:\d{4}|\d\d)(?!\d)"
    rf"|\d\d?[ -]?{MONTH}[ -]?(?:\d{{4}}|\d\d)(?!\d)"
    rf"|{MONTH} \d\d?,? \d{{4}}"
    rf"|\d{{4}}-{MONTH}-\d\d?"
    r"|(?:1[89]|2[01])\d{6}(?=[T _]\d)"
)
CLOCK = re.compile(r"\d\d?(?::\d\d| ?[時시时])")
_AFTER_DATE = re.compile(r"(?:,? ?[ T_-]?(?:午[前後] ?|오[전후] )?\d[^,;|\t]*)?")
_SEVERAL_NUMBERS = re.compile(r"[\d.+-]+(\s+[\d.+-]+)+")
_DATE_AND_CLOCK = re.compile(r"\d\S{0,12}\s+\d\d?:\d\d")
_DECIMAL_COMMA = re.compile(r"[+-]?\d{1,3},\d+ ?([cm]?m|ft)?")


@attrs.frozen(kw_only=True)
class Table:
    preamble: tuple[str, ...]
    """The lines above the header, and comments."""
    names: tuple[str, ...]
    """One for each column, with what a row of units adds in brackets; empty without a header."""
    rows: Grid
    """Each as long as `names`."""
    numbers: list[int]
    """The line of each row in the file."""
    separator: str

    def column(self, index: int) -> list[str]:
        return [plain_text(row[index]) for row in self.rows]

    def sample(self, index: int) -> list[str]:
        """Cells of a column from its whole length, without the missing ones."""
        rows = self.rows[:: max(len(self.rows) // SAMPLE, 1)]
        cells = (plain_text(row[index]) for row in rows)
        return [cell for cell in cells if cell.lower() not in MISSING]

    def with_notes(self, rows: Grid) -> Table:
        """With rows of text added to the preamble: a footnote may state the unit or the zone."""
        notes = (" ".join(filter(None, row)) for row in rows[:SAMPLE])
        return attrs.evolve(self, preamble=(*self.preamble, *notes))

    def numeric_columns(self) -> list[int]:
        """Those that hold numbers, be they damaged or all missing, and not words or dates."""
        return [index for index in range(len(self.names)) if self._is_numeric(index)]

    def _is_numeric(self, index: int) -> bool:
        cells = [cell for cell in self.sample(index) if not CELL_ERROR.fullmatch(cell)]
        if not cells:
            return bool(self.names[index]) or any(row[index].strip() for row in self.rows)
        return 4 * sum(map(_starts_as_number, cells)) >= len(cells)


def _starts_as_number(cell: str) -> bool:
    if DATE.match(cell) or CLOCK.match(cell):
        return False
    return bool(NUMBER.fullmatch(cell) or re.match(r"[+-]?\d+[.,]\d", cell))


def parse_table(lines: Sequence[str], first_number: int = 1) -> Table:
    """The table in these lines. Blank rows, comments and repeats of the header are left out."""
    separator = find_separator(lines)
    grid = split_cells(lines, separator)
    filled = [index for index, row in enumerate(grid) if not _is_empty("".join(row))]
    if any(len(grid[index]) > MOST_COLUMNS for index in filled[:SAMPLE]):
        raise InputError(f"it has over {MOST_COLUMNS} columns", "Give one time or storm a row.")
    head = [[plain_text(cell) for cell in grid[index]] for index in filled[:SAMPLE]]
    start, header_rows = _find_start(head)
    if start is None:
        raise NoColumn("it has no rows of numbers", "Check that the file is complete.")
    repeats = [grid[filled[at]] for at in range(start)]
    body = [i for i in filled[start:] if not _is_comment(grid[i]) and grid[i] not in repeats]
    header = [_uncommented(head[at]) for at in header_rows]
    if separator == SPACES and header:
        texts = [lines[filled[at]] for at in header_rows]
        header = [_spaced_header(*pair, head[start]) for pair in zip(header, texts, strict=True)]
    rows, numbers = [grid[index] for index in body], [index + first_number for index in body]
    names = _names(header)
    if header:
        place = f"line {filled[header_rows[0]] + first_number}"
        _check_header(header, rows, separator, place)
    width = len(names) or _usual_width(rows)
    _fit_rows(rows, numbers, width, separator, bool(header))
    preamble = [" ".join(filter(None, head[at])) for at in range(start) if at not in header_rows]
    comments = [grid[index] for index in filled[start:] if _is_comment(grid[index])]
    preamble += [" ".join(row) for row in comments[:SAMPLE]]
    return Table(
        preamble=tuple(preamble),
        names=tuple(names or [""] * width),
        rows=rows,
        numbers=numbers,
        separator=separator,
    )


def _is_empty(text: str) -> bool:
    """Blank, or a ruled line; but a lone dash is a missing value."""
    return not text.strip(" \u3000-=") and text.strip() != "-"


def find_separator(lines: Sequence[str]) -> str:
    """The one under which the most cells are numbers and times."""
    head = [line[:2000] for line in lines[:SAMPLE] if line.strip() and not _is_comment([line])]
    # A quote that is not closed is reported later, with its line.
    sample = [line.replace('"', "") if line.count('"') % 2 else line for line in head[-40:]]
    marks = [mark for mark in SEPARATORS if mark != "," or not _commas_are_decimal(head)]
    grids = {mark: _each_line(sample, mark) for mark in (*marks, SPACES)}
    values = {mark: sum(len(_shape(row)) for row in grid) for mark, grid in grids.items()}
    cuts = {mark: 2 * sum(len(row) > 1 for row in grids[mark]) > len(sample) for mark in marks}
    best = max(marks, key=lambda mark: (values[mark], cuts[mark]))
    # Spaces make two values of a date and its clock, and find one in "Typhoon 19".
    stamps = sum(bool(_DATE_AND_CLOCK.search(line)) for line in sample)
    if values[SPACES] - stamps <= values[best]:
        return best
    bunched = any(_SEVERAL_NUMBERS.fullmatch(cell) for row in grids[best] for cell in row)
    return best if cuts[best] and values[best] and not bunched else SPACES


def _each_line(lines: Sequence[str], separator: str) -> Grid:
    try:
        return [list(map(plain_text, split_cells([line], separator)[0])) for line in lines]
    except InputError:
        return []


def _commas_are_decimal(lines: Sequence[str]) -> bool:
    """True for 9,32 under `Hs` or `Hs, m`, but not for 1,9 under `no,hs`."""
    words = [re.split(r"[\s;|]+", plain_text(line)) for line in lines]
    numbers = [at for at, row in enumerate(words) if any(map(_DECIMAL_COMMA.fullmatch, row))]
    if not numbers:
        return False
    start = numbers[0]
    while start and _is_value(words[start - 1][0]):
        start -= 1
    header = re.sub(r"[(\[].*?[)\]]", "", lines[start - 1]) if start else ""
    _, comma, after = header.partition(",")
    if comma and not unit_symbol(after):
        return False
    with_comma = [word for row in words[start : numbers[-1] + 1] for word in row if "," in word]
    counts_rows = all(word.startswith(f"{n},") for n, word in enumerate(with_comma, 1))
    return all(map(_DECIMAL_COMMA.fullmatch, with_comma)) and not counts_rows


def _is_value(cell: str) -> bool:
    if date := DATE.match(cell):
        return bool(_AFTER_DATE.fullmatch(cell, date.end()))
    return bool(NUMBER.fullmatch(cell) or (CLOCK.match(cell) and not re.search("[,;|\t]", cell)))


def _shape(row: Sequence[str]) -> tuple[int, ...]:
    """Where a row has numbers and times."""
    if _is_comment(row):
        return ()
    return tuple(index for index, cell in enumerate(row) if _is_value(cell))


def _is_comment(row: Sequence[str]) -> bool:
    return bool(row) and row[0].startswith("#") and not CELL_ERROR.match(row[0])


def _uncommented(row: list[str]) -> list[str]:
    return [row[0].lstrip("#% "), *row[1:]]


def _find_start(head: Grid) -> tuple[int | None, list[int]]:
    """The first row of data, and the rows of the header."""
    shapes = [_shape(row) for row in head]
    # The later rows tell it, since a long preamble has shapes of its own.
    shaped = list(filter(None, shapes))
    counts = Counter(shaped[(len(shaped) - 1) // 2 :])
    if not counts:
        return None, []
    usual = max(reversed(counts), key=lambda shape: counts[shape])
    starts = [at for at, shape in enumerate(shapes) if shape == usual]
    # "Latitude,35.2" above the header may have the shape of a row.
    after_text = [at for at in starts[1 : len(starts) // 2 + 1] if not shapes[at - 1]]
    for start in (starts[0], *after_text):
        while start and _is_damaged_row(head[start - 1], usual):
            start -= 1
        if found := _named_header(head, start, usual):
            return max(found) + 1, _with_group_row(head, found)
    start = starts[0]
    while start and _is_damaged_row(head[start - 1], usual):
        start -= 1
    return start, _unnamed_header(head, start)


def _is_damaged_row(row: list[str], usual: tuple[int, ...]) -> bool:
    """A row of data with a value missing or mistyped, which must not pass for a header."""
    if _is_comment(row) or usual[0] >= len(row) or (len(row) == 1 and not _is_value(row[0])):
        return False
    cells = [row[index] for index in usual if index < len(row)]
    if _is_value(cells[0]):
        return True
    return all(
        (cell.lower() in MISSING and not unit_symbol(cell))
        or CELL_ERROR.fullmatch(cell)
        or re.match(r"[+-]?\d+([.,]\d|[-/]\d+[-/]|$)", cell)
        for cell in cells
    )


def _named_header(head: Grid, start: int, usual: tuple[int, ...]) -> list[int]:
    """The nearest row above `start` with a known name, and the rows of units under it."""
    wide, passed_text = len(head[start]) > 1, False
    for at in reversed(range(max(start - _HEADER_ROWS, 0), start)):
        row = _uncommented(head[at])
        if _is_units_row(row) or _is_title(row, head[start]):
            continue
        names = [row[index] for index in usual if index < len(row)]
        is_known = any(meaning_of(name).kind or time_part(name) for name in names)
        if passed_text:  # which is then a row of data with a word for its value
            is_short = wide or len(row[0].split()) <= 2
            is_known = is_short and any(map(_names_a_quantity, names))
        if is_known and not any(map(_is_value, names[:1])) and not _is_statement(row):
            return [at, *_rows_under_header(head, range(at + 1, start), wide)]
        passed_text = passed_text or (bool(row[0]) and not _is_comment(head[at]))
    return []


def _rows_under_header(head: Grid, between: range, wide: bool) -> Iterator[int]:
    for at in between:
        row = head[at]
        if _is_units_row(_uncommented(row)) or (wide and not row[0] and not _shape(row)):
            yield at
        elif not _is_comment(row):
            return


def _is_title(row: list[str], first_row: list[str]) -> bool:
    return sum(map(bool, row)) < 2 <= sum(map(bool, first_row)) and bool(row[0])


def _is_statement(row: list[str]) -> bool:
    """As `Time zone,JST` or `Start date,2020-01-01` in a preamble."""
    filled = list(filter(None, row))
    if len(filled) != 2:
        return False
    is_date = DATE.match(filled[1])
    return bool(is_date or unit_symbol(filled[1]) or zones_in(filled[1]) == [filled[1]])


def _is_units_row(row: list[str]) -> bool:
    """Units, zones and date patterns; a name that a merged cell repeats does not spoil it."""
    cells = [cell.strip("()[] ") for cell in row]
    if any(map(_is_value, cells)) or (_is_statement(row) and meaning_of(row[0]).kind == "label"):
        return False
    if sum(bool(time_part(cell)) for cell in cells) > 1 and not any(map(_is_bare_unit, cells)):
        return False
    names = [cell for cell in cells if not _is_bare_unit(cell) and _names_a_quantity(cell)]
    return not names and any(_is_bare_unit(cell) or zones_in(cell) == [cell] for cell in cells)


def _is_bare_unit(cell: str) -> bool:
    """`cm`, or `m above CD`; but `mm` and `MM` between a year and a day are not millimetres."""
    first = re.split(r"[\s,]", cell)[0]
    return cell != "MM" and bool(unit_symbol(first)) and not time_part(cell.replace("mm", "m"))


def _names_a_quantity(cell: str) -> bool:
    return meaning_of(cell).kind in ("sea_level", "wave_height", "air_pressure", "height")


def _unnamed_header(head: Grid, start: int) -> list[int]:
    """The row above the data, and its units, though none of its names is known."""
    rows = []
    at = start - 1
    if at >= 0 and _is_units_row(_uncommented(head[at])):
        rows.append(at)
        at -= 1
    if at >= 0 and not _is_statement(head[at]) and not _is_title(head[at], head[start]):
        is_text = not _shape(head[at]) and not _is_comment(head[at])
        if is_text and (len(head[at]) > 1 or len(head[start]) == 1):
            rows.insert(0, at)
    return rows


def _with_group_row(head: Grid, header: list[int]) -> list[int]:
    """With the row above, if that groups the columns: 有義波 over 波高 and 周期."""
    if not header[0]:
        return header
    above, names = head[header[0] - 1], head[header[0]]
    if len(above) != len(names) or len(names) < 2 or _shape(above) or not any(above[1:]):
        return header
    filled = list(filter(None, names))
    if above[0] in ("", names[0]) or not names[0] or len(set(filled)) < len(filled):
        return [header[0] - 1, *header]
    return header


def _names(header: Grid) -> list[str]:
    if not header:
        return []
    width = max(map(len, header))
    rows = [row + [""] * (width - len(row)) for row in header]
    if len(rows) > 1 and not _is_units_row(rows[1]) and any(map(_names_a_quantity, rows[1])):
        for index in range(2, width):  # a group's name stands over its first column only
            if not rows[0][index] and rows[1][index]:
                rows[0][index] = rows[0][index - 1]
    names = []
    for cells in zip(*rows, strict=True):
        first, *others = list(dict.fromkeys(filter(None, cells))) or [""]
        parts = [_in_brackets(part) for part in others if part != "-"]
        names.append(" ".join([_in_brackets(first) if not cells[0] else first, *parts]))
    return names


def _in_brackets(part: str) -> str:
    is_unit = _is_bare_unit(part) or (units_in(f"({part})") and not meaning_of(part).kind)
    return f"({part})" if is_unit and part[0] not in "([" else part


def _spaced_header(names: list[str], line: str, first_row: list[str]) -> list[str]:
    """Where spaces part the cells, a name may hold one, and `time` may stand over two cells."""
    widely = re.split(r"\s{2,}", plain_text(line).lstrip("#% "))
    for cells in (widely, list(filter(None, names))):
        for index in range(min(len(cells), len(first_row) - 1)):
            is_stamp = DATE.match(first_row[index]) and CLOCK.match(first_row[index + 1])
            following = cells[index + 1] if index + 1 < len(cells) else ""
            if is_stamp and meaning_of(following).kind != "time" and not time_part(following):
                cells.insert(index, cells[index])
        if len(cells) == len(first_row):
            break
    return cells


def _check_header(header: Grid, rows: Grid, separator: str, place: str) -> None:
    check_names(header[0], place)
    longest = max(map(len, rows), default=0)
    for row in header:
        named = max((index + 1 for index, name in enumerate(row) if name), default=0)
        only_remarks = all(meaning_of(name).kind == "label" for name in row[longest:named])
        too_few = separator == SPACES and named < _usual_width(rows)
        if (named > longest and not only_remarks) or too_few:
            problem = f"the header has {named} names, but the rows have {longest} cells"
            remedy = "Give each column one name, in quotes if it holds the separator."
            raise InputError(problem, remedy, place)


def _usual_width(rows: Grid) -> int:
    return Counter(map(len, rows[:SAMPLE])).most_common(1)[0][0] if rows else 0


def _fit_rows(rows: Grid, numbers: list[int], width: int, separator: str, named: bool) -> None:
    """Pad short rows and drop empty cells at the end. A filled cell past the last is a stop."""
    for row, number in zip(rows, numbers, strict=True):
        if len(row) == width:
            continue
        values = [plain_text(cell) for cell in row]
        # Between spaces an empty cell leaves no trace, so those after it would move up.
        has_gap = separator == SPACES and len(row) < width and any(map(NUMBER.fullmatch, values))
        is_note = not _shape(values[:width]) and not _shape(values[:1])
        if (any(values[width:]) and not is_note) or (has_gap and _shape(values[:1])):
            which = "more" if len(row) > width else "fewer"
            other = "the header" if named else "the other rows"
            problem = f"'{separator.join(row)[:80]}' has {which} cells than {other}"
            remedy = "Give each column one name and one cell."
            if separator == ",":
                remedy += " With decimal commas, separate the columns by semicolons."
            raise InputError(f"{problem} ({len(row)}, not {width})", remedy, f"line {number}")
        row[:] = (row + [""] * width)[:width]
