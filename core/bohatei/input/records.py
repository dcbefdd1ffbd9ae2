"""Files of tide, pressure or wave records, joined into one series."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

import attrs
import numpy as np

from bohatei.errors import InputError, did_you_mean, in_source
from bohatei.families.records import Record, RecordReader
from bohatei.input.grids import read_lines
from bohatei.registry import plugin, registry
from bohatei.text import Text

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

MOST_BYTES = 100_000_000
HEAD_LINES = 60
_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048}
# The first unit of each is the result's, and is assumed where none is stated.
UNITS = {
    "sea_level": _LENGTHS,
    "wave_height": _LENGTHS,
    "air_pressure": {"hPa": 1.0, "mbar": 1.0, "kPa": 10.0, "Pa": 0.01},
}
_POSSIBLE = {"sea_level": (-30, 30), "wave_height": (0, 35), "air_pressure": (800, 1100)}


def read_records(
    paths: Paths,
    quantity: str,
    *,
    unit: str | None = None,
    utc_offset: float | None = None,
    column: str | None = None,
) -> Record:
    """One station's "sea_level", "wave_height" (m) or "air_pressure" (hPa), in UTC.

    Files may come in any order. `unit` and `utc_offset` serve files that do not state them.
    """
    stations = read_stations(paths, quantity, unit=unit, utc_offset=utc_offset, column=column)
    if len(stations) > 1:
        names = ", ".join(record.station or "unnamed" for record in stations)
        raise InputError(f"the files are of several stations ({names})", "Give those of one.")
    return stations[0]


def read_stations(
    paths: Paths,
    quantity: str,
    *,
    unit: str | None = None,
    utc_offset: float | None = None,
    column: str | None = None,
) -> list[Record]:
    """As `read_records`, with a record for each station. A folder is one station's files."""
    if quantity not in UNITS:
        raise InputError(f"'{quantity}' is no quantity", did_you_mean(quantity, UNITS))
    stations: dict[str, list[Record]] = {}
    for path in sorted(map(Path, [paths] if isinstance(paths, str | os.PathLike) else paths)):
        for file in sorted(path.glob("[!.]*")) if path.is_dir() else [path]:
            with in_source(file):
                record = _standard(_read(file, quantity, column), quantity, unit, utc_offset)
            name = record.station or (path.resolve().name if path.is_dir() else "")
            stations.setdefault(name, []).append(record)
    if not stations:
        raise InputError("no file of records was given", "Name at least one.")
    return [_join(name, parts) for name, parts in sorted(stations.items())]


def _read(path: Path, quantity: str, column: str | None) -> Record:
    lines = read_lines(path, MOST_BYTES)
    readers = [plugin(RecordReader, name) for name in registry().names(RecordReader)]
    for reader in sorted(readers, key=lambda reader: reader.fallback):
        if reader.recognises(lines[:HEAD_LINES]):
            if quantity not in reader.quantities:
                raise InputError(f"a {reader.name} file holds no {quantity}", "Give another file.")
            return attrs.evolve(reader.read(lines, quantity, column), formats=(reader.name,))
    remedy = "Give an agency's file unchanged, or rows with the time first: 2020-01-31 09:00,1.5."
    raise InputError("it is not a record in a known format", remedy)


def _standard(record: Record, quantity: str, unit: str | None, offset: float | None) -> Record:
    """In UTC and the standard unit, with what had to be assumed."""
    units = UNITS[quantity]
    standard = next(iter(units))
    used = record.unit or unit or standard
    zone = next(hours for hours in (record.utc_offset, offset, 0.0) if hours is not None)
    scales = {name.lower(): scale for name, scale in units.items()}
    for name in filter(None, (used, unit)):
        if name.lower() not in scales:
            raise InputError(f"'{name}' is no unit of {quantity}", f"Use {', '.join(units)}.")
    assumed, warnings = list(record.assumed), list(record.warnings)
    if not (record.unit or unit):
        assumed.append(
            Text(f"No unit is stated: {used} is assumed.", f"単位の記載がなく {used} と仮定。")
        )
    if record.utc_offset is None and offset is None:
        assumed.append(
            Text("No time zone is stated: UTC is assumed.", "時刻帯の記載がなく UTC と仮定。")
        )
    if (unit or used).lower() != used.lower() or offset not in (None, zone):
        own = f"{used}, UTC{zone:+g}"
        warnings.append(
            Text(
                f"A file's own unit and time zone ({own}) are used, not those given.",
                f"指定値ではなくファイル記載の単位と時刻帯（{own}）を用いました。",
            )
        )
    values = record.values * scales[used.lower()]
    low, high = _POSSIBLE[quantity]
    impossible = (values < low) | (values > high)
    count, span = int(impossible.sum()), f"{low} to {high} {standard}"
    if count > np.isfinite(values).sum() / 2:
        raise InputError(f"read in {used}, most values lie outside {span}", "State the unit.")
    if count:
        warnings.append(
            Text(
                f"{count} values outside {span} are taken as missing.",
                f"{low}～{high} {standard} の範囲外の {count} 個を欠測としました。",
            )
        )
    return attrs.evolve(
        record,
        times=(record.times.astype("M8[s]").astype(np.int64) - round(zone * 3600)).astype("M8[s]"),
        values=np.where(impossible, np.nan, values),
        unit=standard,
        utc_offset=zone,
        assumed=tuple(assumed),
        warnings=tuple(warnings),
    )


def _join(station: str, parts: Sequence[Record]) -> Record:
    times = np.concatenate([part.times for part in parts])
    values = np.concatenate([part.values for part in parts])
    if np.isnan(values).all():
        raise InputError("the record has no valid value", "Check the column and its flags.")
    order = np.lexsort((np.isnan(values), times))  # of equal times, a valid value comes first
    times, values = times[order], values[order]
    again = np.r_[False, times[1:] == times[:-1]]
    repeated = again & np.isfinite(values)
    warnings = [warning for part in parts for warning in part.warnings]
    if differing := int((np.abs(np.diff(values))[repeated[1:]] > 1e-6).sum()):
        if differing > 0.1 * np.isfinite(values).sum():
            raise InputError(
                f"{differing} times have two different values",
                "If these are several stations, give each one's files as a folder.",
            )
        warnings.append(
            Text(
                f"{differing} times have two different values; the first is kept.",
                f"値の異なる重複時刻が {differing} 個あり、最初の値を用いました。",
            )
        )
    return attrs.evolve(
        parts[0],
        times=times[~again],
        values=values[~again],
        station=station,
        rejected=sum(part.rejected for part in parts),
        repeated=int(repeated.sum()),
        formats=tuple(dict.fromkeys(name for part in parts for name in part.formats)),
        assumed=tuple(dict.fromkeys(note for part in parts for note in part.assumed)),
        warnings=tuple(dict.fromkeys(warnings)),
    )
