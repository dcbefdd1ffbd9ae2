"""The record reader my-plugin."""

from collections.abc import Sequence

import attrs
import numpy as np

import bohatei
from bohatei import InputError, Record


@attrs.frozen(kw_only=True)
class MyPlugin(bohatei.RecordReader):
    """A title, then a time in UTC and a level in metres on each line."""

    name = "my-plugin"

    def recognises(self, head: Sequence[str]) -> bool:
        return any(line.startswith("my-plugin gauge") for line in head[:1])

    def read(self, lines: Sequence[str], quantity: str, column: str | None) -> Record:
        if column:
            raise InputError("this format has no columns", "Leave the option out.")
        times, levels = [], []
        for number, line in enumerate(lines[1:], 2):
            if not line.strip():
                continue
            try:
                time, level = line.split()
                times.append(np.datetime64(time, "s"))
                levels.append(float(level))
            except ValueError:
                raise InputError(f"'{line}' cannot be read", "Mend it.", f"line {number}") from None
        return Record(times=np.array(times), values=np.array(levels), unit="m", utc_offset=0)


@bohatei.hookimpl
def bohatei_record_reader() -> type[MyPlugin]:
    return MyPlugin
