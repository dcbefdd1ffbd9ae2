"""Tables with a time in each row: plain CSV or xlsx, and NOAA's export."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import ClassVar

import attrs
import numpy as np

from bohatei import InputError, Record, RecordReader, Text, hookimpl
from bohatei.input import MISSING, SUMMARIES
from bohatei_plugins.record_readers import parsing
from bohatei_plugins.record_readers.rewriting import Rewrite, rewrites

_GAP = r"[,;|\s]+"
_CLOCK = (
    r"(?:(?:[T-]|\s*|[,;|]\s*)(?P<h>\d\d?)[:時](?P<min>\d\d)?(?::(?P<s>\d\d)(?:\.\d+)?|分)?"
    r"|[T-](?P<hour>\d\d))?(?: ?(?P<half>[AP]M))?(?: ?(?P<zone>Z|UTC|JST|[+-]\d\d:?\d\d(?![.\d])))?"
)
_STAMPS = [
    re.compile(rf"[\s,;]*{form}(?=$|[,;|\s])")
    for form in (
        r"(?P<y>\d{4})[-/.年](?P<m>\d\d?)[-/.月](?P<d>\d\d?)日?" + _CLOCK,
        r"(?P<a>\d\d?)[-/.](?P<b>\d\d?)[-/.](?P<y>\d{4})" + _CLOCK,
        r"(?P<y>(19|20)\d\d)(?P<m>\d\d)(?P<d>\d\d)T?(?P<h>\d\d)(?P<min>\d\d)?(?P<s>\d\d)?",
        rf"(?P<y>(18|19|20)\d\d){_GAP}(?P<m>\d\d?){_GAP}(?P<d>\d\d?){_GAP}(?P<h>\d\d?)",
    )
]
_MISSING_CODES = {-32767.0, -9999.0, -999.0, -99.9, -99.99, 99.99, 999.9, 9999.0, 99999.0}
_CLOCK_COLUMNS = {"h": r"(hour|hr|hh|時)\b", "min": r"(minute|mn|分)\b"}
_UNIT_WORDS = {"m", "cm", "mm", "ft", "hPa", "kPa", "Pa", "mbar"}
_ZONES = {"Z": 0.0, "UTC": 0.0, "GMT": 0.0, "JST": parsing.JST}


def _first_row(lines: Sequence[str]) -> tuple[int, re.Pattern[str]] | None:
    for index, line in enumerate(lines[:60]):
        for stamp in _STAMPS:
            found = stamp.match(line)
            if found and _has_value(line[found.end() :]):
                while index and stamp.match(lines[index - 1]):  # a bad first row is no header
                    index -= 1
                return index, stamp
    return None


def _rewrite_for(head: Sequence[str]) -> Rewrite | None:
    head = [_plain(line) for line in head]
    return next((way for way in rewrites(head) if _first_row([*map(way, head)])), None)


def _plain(line: str) -> str:
    return unicodedata.normalize("NFKC", line).replace('"', "").replace("−", "-")


def _has_value(rest: str) -> bool:
    """False for the rest of a title that starts with a date."""
    cells = re.split(_GAP, rest.lower())[1:]
    return any(cell in MISSING or re.fullmatch(r"[+-]?[\d.]+(e[+-]?\d+)?", cell) for cell in cells)


def _offset(zone: str) -> float:
    if zone in _ZONES:
        return _ZONES[zone]
    found = re.fullmatch(r"([+-])(\d\d?):?(\d\d)?", zone)
    assert found
    return (int(found[2]) + int(found[3] or 0) / 60) * (-1 if found[1] == "-" else 1)


def _day_first(rows: Sequence[str], stamp: re.Pattern[str]) -> bool:
    pairs = [(int(found["a"]), int(found["b"])) for found in map(stamp.match, rows) if found]
    day_first, month_first = (max(column) > 12 for column in zip(*pairs, strict=True))
    if day_first == month_first:
        raise InputError("day and month cannot be told apart", "Write dates as 2020-01-31.")
    return day_first


@attrs.frozen(kw_only=True)
class PlainTable(RecordReader):
    """CSV, text or xlsx with a time and values on each row."""

    name: ClassVar[str] = "table"
    quantities: ClassVar[tuple[str, ...]] = ("sea_level", "air_pressure", "wave_height")
    fallback: ClassVar[bool] = True

    def recognises(self, head: Sequence[str]) -> bool:
        return _rewrite_for(head) is not None

    def read(self, lines: Sequence[str], quantity: str, column: str | None) -> Record:
        rewrite = _rewrite_for(lines[:60]) or str
        lines = [rewrite(_plain(line)) for line in lines]
        if not (first := _first_row(lines)):
            raise InputError("it has no rows of data", "Check that the file is complete.")
        start, stamp = first
        for at in range(max(len(lines) - len(SUMMARIES), start), len(lines)):
            if re.split(_GAP, lines[at].lower())[0] in SUMMARIES:
                lines[at] = ""
        rest = stamp.sub("", lines[start], 1)
        mark = next((mark for mark in "\t;|," if rest.lstrip(" ").startswith(mark)), None)

        def split(text: str) -> list[str]:
            return [cell.strip() for cell in text.split(mark)]

        count = len(split(rest)) - bool(mark)
        titles = [line.lstrip("# ") for line in lines[:start] if line.strip(" \t,;-")]
        header = titles[-1] if titles else ""
        cells = split(header if mark else re.sub(r"\s+(?=[(\[])", "", header))
        if len(titles) > 1 and len(above := split(titles[-2])) == len(cells) > 1:
            units = [cell.strip("()[]") for cell in cells]
            if _UNIT_WORDS.intersection(units):
                cells = [f"{name} ({unit})" for name, unit in zip(above, units, strict=True)]
        names = cells[-count:] if len(cells) > count else []
        index = parsing.find_column(names, quantity, column)
        if index is None and sum(map(bool, names or split(rest))) != 1:
            raise parsing.no_column(names, quantity)
        index = index or 0
        # 999.9 is a likely pressure; codes in a pressure column fail the check of its range.
        codes = () if quantity == "air_pressure" else _MISSING_CODES
        clock_columns = {
            key: at
            for key, pattern in _CLOCK_COLUMNS.items()
            for at, name in enumerate(names)
            if re.match(pattern, name, re.IGNORECASE)
        }
        day_first = "a" in stamp.groupindex and _day_first(lines[start:], stamp)
        stated = re.search(r"\b(UTC|GMT|JST)(?: ?([+-]\d\d?(?::?\d\d)?))?\b", " ".join(cells))

        def row(line: str) -> tuple[float, float, float]:
            if not (found := stamp.match(line)):
                raise ValueError
            part = {key: text for key, text in found.groupdict().items() if text}
            values = split(line[found.end() :])[bool(mark) :]
            if any(values[count:]):
                raise ValueError
            part = {key: values[at] for key, at in clock_columns.items()} | part
            if "a" in part:
                part["d"], part["m"] = (part[key] for key in ("ab" if day_first else "ba"))
            hour = part.get("h") or part.get("hour", "0")
            if "half" in part:
                hour = str(int(hour) % 12 + 12 * (part["half"] == "PM"))
            clock = hour, part.get("min", "0"), part.get("s", "0")
            cell = values[index] if values else ""
            value = math.nan if cell.lower() in MISSING else float(cell.replace(",", "."))
            return (
                parsing.seconds(part["y"], part["m"], part["d"], *clock),
                math.nan if value in codes else value,
                _offset(part["zone"]) if "zone" in part else math.nan,
            )

        times, values, zones = parsing.parsed(lines, row, start)
        offset = _offset(stated[2] or stated[1]) if stated else None
        if (zoned := np.isfinite(zones)).any():
            if not zoned.all():
                raise InputError("only some times have a zone", "Give it on all rows or none.")
            offset = float(zones[0])
            times = times - 3600 * (zones - offset)
        name = names[index] if names else ""
        chosen = Text(f"Values are from the column '{name}'.", f"列「{name}」の値を用いました。")
        return Record(
            times=parsing.as_times(times),
            values=values,
            unit=parsing.unit_in(name),
            utc_offset=offset,
            assumed=(chosen,) if sum(map(bool, names)) > 1 and not column else (),
        )


@attrs.frozen(kw_only=True)
class Noaa(PlainTable):
    """NOAA CO-OPS export of water levels; the Verified column unless another is chosen."""

    name: ClassVar[str] = "noaa"
    quantities: ClassVar[tuple[str, ...]] = ("sea_level",)
    fallback: ClassVar[bool] = False

    def recognises(self, head: Sequence[str]) -> bool:
        return any("Time (" in line and "Verified (" in line for line in head[:1])

    def read(self, lines: Sequence[str], quantity: str, column: str | None) -> Record:
        if "LDT" in lines[0]:
            raise InputError("its clock changes with daylight saving", "Export it in GMT.")
        return super().read(lines, quantity, column or "Verified")


@hookimpl
def bohatei_record_reader() -> list[type[RecordReader]]:
    return [PlainTable, Noaa]
