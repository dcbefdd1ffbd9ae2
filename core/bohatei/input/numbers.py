"""Numbers as people type them."""

from __future__ import annotations

import math
import re
import unicodedata

from bohatei.errors import InputError

_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_DATE = re.compile(r"\d{4}[-/]\d\d?[-/]\d\d?( 00:00:00)?|\d+月\d+日|\d+-[A-Z][a-z]{2}|Jan-\d+")
_SIGNS = str.maketrans("−–⁄", "--/")
# For each of our units, what others are worth in it.
_UNITS = {
    "": {"%": 0.01, "-": 1.0},
    "m": {"cm": 0.01, "mm": 0.001, "ft": 0.3048},
    "s": {"sec": 1.0, "秒": 1.0},
    "°": {"deg": 1.0, "degrees": 1.0, "度": 1.0, "rad": 180 / math.pi},
    "kpa": {"kn/m2": 1.0, "mpa": 1000.0},
    "kg/m3": {"t/m3": 1000.0},
}


def plain_text(text: str) -> str:
    """Without full-width forms, typographic minus signs and outer space."""
    return unicodedata.normalize("NFKC", text).translate(_SIGNS).strip()


def is_unit(text: str) -> bool:
    return any(text.lower() in (ours, *others) for ours, others in _UNITS.items()) and bool(text)


def parse_number(value: object, unit: str = "") -> float:
    """A finite number in `unit`, from a number, or from text such as `1/100` or `50 cm`."""
    number = math.nan
    if isinstance(value, str):
        number = _from_text(plain_text(value), plain_text(unit).lower())
    elif hasattr(value, "__float__") and not isinstance(value, bool) and abs(value) < 1e308:  # type: ignore[arg-type]
        number = float(value)
    if not math.isfinite(number):
        wanted = f"Give a number{unit and ' in '}{unit}, with a point for decimals."
        if isinstance(value, str) and _DATE.fullmatch(value.strip()):
            wanted += " A spreadsheet turns a fraction such as 1/30 into a date: type =1/30."
        raise InputError(f"{repr(value)[:60]} is not a number{unit and ' of '}{unit}", wanted)
    return number


def _from_text(text: str, unit: str) -> float:
    match = len(text) < 100 and re.fullmatch(rf"({_NUMBER})(?:\s*[/:]\s*({_NUMBER}))?\s*(.*)", text)
    if not match:
        return math.nan
    worth = {"": 1.0, unit: 1.0, **_UNITS.get(unit, {})}.get(match[3].lower(), math.nan)
    if match[2] and (unit or not float(match[2])):
        return math.nan
    return float(match[1]) / float(match[2] or 1) * worth
