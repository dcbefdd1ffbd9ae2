"""The formats of the Japan Meteorological Agency and the Japan Oceanographic Data Center."""

from __future__ import annotations

import csv
import math
import re
from collections.abc import Sequence
from typing import Any, ClassVar

import attrs
import numpy as np
from numpy.typing import NDArray

from bohatei import InputError, Record, RecordReader, hookimpl
from bohatei_plugins.record_readers import parsing

_LEVELS = re.compile(r"[ \d-]{72}([ \d]\d)([ \d]\d)([ \d]\d)([A-Z0-9]{2})")
_RESIDUALS = re.compile(r"[ \d-]{96}(\d{4})(\d\d)(\d\d)([A-Z][A-Z0-9])\s*$")
_HALF_DAY = re.compile(r"[ \d-]{48} {10,}(\w{4})(\d\d)([ \d]\d)([ \d]\d)([12])\s*$")


def _hourly(rows: NDArray[Any], stations: set[str]) -> Record:
    """From lines that each give a first time and then hourly centimetres."""
    if len(stations) > 1:
        raise InputError(f"it mixes stations {', '.join(sorted(stations))}", "Split the file.")
    times = rows[0][:, None] + 3600 * np.arange(len(rows) - 1)
    return Record(
        times=parsing.as_times(times.ravel()),
        values=rows[1:].T.ravel(),
        unit="cm",
        utc_offset=parsing.JST,
        station=stations.pop(),
    )


def _fields(line: str, count: int, width: int) -> list[float]:
    cells = (line[at : at + width] for at in range(0, count * width, width))
    return [math.nan if cell.strip() in ("", "9" * width) else int(cell) for cell in cells]


@attrs.frozen(kw_only=True)
class JmaTide(RecordReader):
    """JMA's hourly tide text, a line a day: observed, predicted or residual."""

    name: ClassVar[str] = "jma-tide"

    def recognises(self, head: Sequence[str]) -> bool:
        days = (line for line in head if not _HALF_DAY.match(line))
        return any(_LEVELS.match(line) or _RESIDUALS.match(line) for line in days)

    def read(self, lines: Sequence[str], quantity: str, column: str | None) -> Record:
        parsing.refuse_column(column)
        stations = set()

        def day(line: str) -> list[float]:
            if not (found := _RESIDUALS.match(line) or _LEVELS.match(line)):
                raise ValueError
            stations.add(found[4])
            width = found.start(1) // 24
            return [parsing.seconds(*found.groups()[:3]), *_fields(line, 24, width)]

        without_remarks = [line if line.isascii() else "" for line in lines]
        return _hourly(parsing.parsed(without_remarks, day), stations)


@attrs.frozen(kw_only=True)
class Jodc(RecordReader):
    """JODC's hourly tide text, two lines a day."""

    name: ClassVar[str] = "jodc"

    def recognises(self, head: Sequence[str]) -> bool:
        return any(map(_HALF_DAY.match, head))

    def read(self, lines: Sequence[str], quantity: str, column: str | None) -> Record:
        parsing.refuse_column(column)
        stations = set()

        def half_day(line: str) -> list[float]:
            if not (found := _HALF_DAY.match(line)):
                raise ValueError
            stations.add(found[1])
            start = parsing.seconds(*found.groups()[1:4]) + 43200 * (found[5] == "2")
            return [start, *_fields(line, 12, 4)]

        return _hourly(parsing.parsed(lines, half_day), stations)


@attrs.frozen(kw_only=True)
class JmaWeather(RecordReader):
    """The CSV of JMA's weather download; sea-level pressure is preferred to station pressure."""

    name: ClassVar[str] = "jma-weather"
    quantities: ClassVar[tuple[str, ...]] = ("air_pressure",)

    def recognises(self, head: Sequence[str]) -> bool:
        return any("ダウンロードした時刻" in line for line in head[:2])

    def read(self, lines: Sequence[str], quantity: str, column: str | None) -> Record:
        start = next((i for i, line in enumerate(lines) if line[:4].isdigit()), len(lines))
        header = [row for row in csv.reader(lines[1:start]) if any(row)]
        if len(header) < 2:
            raise InputError("its header rows are missing", "Download it again.")
        places, names, kinds = header[0], header[1], header[-1]
        index = parsing.find_column(names, quantity, column)
        if index is None:
            raise parsing.no_column(names, quantity)
        if len(set(filter(None, places))) > 1:
            raise InputError("it holds several stations", "Download one station a file.")
        flags = [i for i, kind in enumerate(kinds) if kind == "品質情報"]
        flag = next((i for i in flags if names[i] == names[index]), None)
        dated_by = max(1, next(i for i, place in enumerate(places) if place))

        def row(line: str) -> tuple[float, float, bool]:
            cells = line.split(",")
            parts = re.findall(r"\d+", " ".join(cells[:dated_by]))
            number = re.match(r"-?\d+\.?\d*", cells[index])
            # 8 is normal and 5, or a closing parenthesis, nearly so; ] and # mark doubt.
            doubtful = cells[index].endswith(("]", "#")) or (
                flag is not None and cells[flag] not in ("8", "5")
            )
            value = float(number[0]) if number and not doubtful else math.nan
            if not 3 <= len(parts) <= 6:
                raise ValueError
            return parsing.seconds(*parts), value, bool(number and doubtful)

        times, values, rejected = parsing.parsed(lines, row, start)
        return Record(
            times=parsing.as_times(times),
            values=values,
            unit=parsing.unit_in(names[index]),
            utc_offset=parsing.JST,
            station=places[index],
            rejected=int(rejected.sum()),
        )


@hookimpl
def bohatei_record_reader() -> list[type[RecordReader]]:
    return [JmaTide, Jodc, JmaWeather]
