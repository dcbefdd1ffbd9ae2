"""Rarer layouts of a table of times, rewritten so that each row starts with a numeric date."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, timedelta

Rewrite = Callable[[str], str]

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<m>{'|'.join(_MONTHS)})[a-z]*\.?"
_NAMED_MONTHS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        rf"\b(?P<d>\d\d?)[ -]{_MONTH}[ -](?P<y>\d{{4}})",
        rf"\b{_MONTH} (?P<d>\d\d?),? (?P<y>\d{{4}})",
    )
]
_SERIAL = re.compile(r"^[1-6]\d{4}(\.\d+|,\d+(?=[;\t]))?(?=[,;\t])")
_TIME_HEADER = re.compile(r"\W*(date|time|日時|時刻|日付)", re.IGNORECASE)
_MOST_LEADING_COLUMNS = 8


def rewrites(head: Sequence[str]) -> Iterator[Rewrite]:
    """The ways to try, the plainest first."""
    yield str
    yield _numeric_months
    if any(map(_TIME_HEADER.match, head)):
        yield _from_serial_day
    for count in range(1, _MOST_LEADING_COLUMNS + 1):
        for mark in "\t;,":
            yield _rotation(mark, count)


def _numeric_months(line: str) -> str:
    for form in _NAMED_MONTHS:
        line = form.sub(lambda x: f"{x['y']}-{_MONTHS.index(x['m'].lower()) + 1}-{x['d']}", line)
    return line


def _from_serial_day(line: str) -> str:
    """A spreadsheet's days since the end of 1899, to the minute."""

    def stamp(found: re.Match[str]) -> str:
        minutes = round(float(found[0].replace(",", ".")) * 1440)
        return f"{datetime(1899, 12, 30) + timedelta(minutes=minutes)}"

    return _SERIAL.sub(stamp, line)


def _rotation(mark: str, count: int) -> Rewrite:
    """Moves the columns before the time to the end of the row."""

    def rotated(line: str) -> str:
        cells = _numeric_months(line).split(mark)
        return line if line.startswith("#") else mark.join(cells[count:] + cells[:count])

    return rotated
