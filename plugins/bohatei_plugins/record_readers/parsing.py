"""What the readers share."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bohatei import InputError

JST = 9.0
_EPOCH = date(1970, 1, 1).toordinal()
_NAMES = {
    "sea_level": "verified|level|tide|elevation|潮位|水位",
    "wave_height": r"wvht|significant.*height|wave.?height|^(hs|hm0|swh|h1/3)(\b|_)|波高",
    "air_pressure": "海面気圧|現地気圧|^気圧|pres|^slp|baro",
}


def seconds(
    year: str | int, month: str, day: str, hour: str = "0", minute: str = "0", second: str = "0"
) -> int:
    """Since 1970. Hour 24 is the next midnight; two-digit years run from 1950 to 2049."""
    full, h, m, s = int(year), int(hour), int(minute), int(second)
    if not (0 <= h <= 24 and 0 <= m < 60 and 0 <= s <= 60):
        raise ValueError("no such time of day")
    if full < 100:
        full += 1900 if full >= 50 else 2000
    return (date(full, int(month), int(day)).toordinal() - _EPOCH) * 86400 + h * 3600 + m * 60 + s


def parsed(
    lines: Sequence[str], parse: Callable[[str], Sequence[float]], start: int = 0
) -> NDArray[Any]:
    """A column for each line that is neither blank nor a # comment."""
    rows = []
    for number, line in enumerate(lines[start:], start + 1):
        if line.strip(" \t,;") and not line.startswith("#"):
            try:
                rows.append(parse(line))
            except (ValueError, IndexError, OverflowError):
                problem = f"'{line.strip()[:80]}' cannot be read"
                raise InputError(problem, "Mend or remove it.", f"line {number}") from None
    if not rows:
        raise InputError("it has no rows of data", "Check that the file is complete.")
    return np.array(rows, float).T


def as_times(since_1970: NDArray[Any]) -> NDArray[np.datetime64]:
    return since_1970.astype(np.int64).astype("M8[s]")


def first_match(pattern: str, lines: Sequence[str]) -> str:
    """The group of the first line that starts with the pattern, or nothing."""
    return next((found[1].strip() for line in lines if (found := re.match(pattern, line))), "")


def find_column(names: Sequence[str], quantity: str, column: str | None) -> int | None:
    """The column the user named, else the first whose name suggests the quantity."""
    patterns = _NAMES[quantity].split("|") if quantity != "wave_height" else [_NAMES[quantity]]
    if column:
        patterns = [rf"^{re.escape(column)}\s*($|[(\[])", re.escape(column)]
    for pattern in patterns:
        for index, name in enumerate(names):
            if re.search(pattern, name, re.IGNORECASE):
                return index
    if column:
        raise no_column(names, column)
    return None


def no_column(names: Sequence[str], wanted: str) -> InputError:
    known = ", ".join(dict.fromkeys(filter(None, names)))[:300]
    remedy = f"Choose a column among: {known}." if known else "Name the columns."
    return InputError(f"no column is known to hold {wanted}", remedy)


def refuse_column(column: str | None) -> None:
    if column:
        raise InputError(f"this format has no column '{column}' to choose", "Leave the option out.")


def unit_in(name: str) -> str:
    """The unit in a header such as `Verified (ft)` or `level_cm`."""
    found = re.search(r"[(\[（]\s*(\w+)\s*[)\]）]\s*$|_(c?m|mm|ft|[hk]?pa)$", name, re.IGNORECASE)
    unit = (found[1] or found[2]) if found else ""
    spelled = {"feet": "ft", "meters": "m", "metres": "m", "mb": "mbar"}
    return spelled.get(unit.lower(), unit)
