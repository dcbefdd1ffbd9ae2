"""Numbers as people type them."""

from __future__ import annotations

import math

from bohatei.errors import InputError


def parse_number(value: object, unit: str = "") -> float:
    """A finite number in `unit`, from a number or from text."""
    try:
        if isinstance(value, int | float | str) and not isinstance(value, bool):
            number = float(value)
            if math.isfinite(number):
                return number
    except (ValueError, OverflowError):
        pass
    raise InputError(f"{value!r} is not a number", f"Give a number{unit and ' in '}{unit}.")
