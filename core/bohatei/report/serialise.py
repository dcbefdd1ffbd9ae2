"""Results as plain data that strict JSON can hold."""

from __future__ import annotations

import enum
import math
from collections.abc import Mapping
from datetime import date
from pathlib import PurePath
from typing import Any

import attrs
import cattrs
import numpy as np

FORMAT_VERSION = 1
"""Of cases, factor sets and results."""


def unserialised(default: Any = attrs.NOTHING) -> Any:
    """An attrs field that stays out of JSON and of comparisons, such as a long series."""
    return attrs.field(default=default, eq=False, repr=False, metadata={"serialised": False})


def plain(value: Any) -> Any:
    """Dicts, lists, strings and finite numbers; NaN and infinities become None.

    An attrs class can shape its own form in a method `to_plain`.
    """
    return _converter.unstructure(value)


def plain_fields(value: Any) -> dict[str, Any]:
    """The fields of an attrs value: a start for `to_plain`."""
    fields = (f for f in attrs.fields(type(value)) if f.metadata.get("serialised", True))
    return {field.name: plain(getattr(value, field.name)) for field in fields}


def _is(*kinds: type) -> Any:
    return lambda cls: isinstance(cls, type) and issubclass(cls, kinds)


# Later rules win. Dispatch is on each value's own class, so annotations need not resolve.
_converter = cattrs.BaseConverter()
for _applies, _hook in (
    (_is(list, tuple, set, frozenset), lambda items: [plain(item) for item in items]),
    (_is(Mapping), lambda table: {str(key): plain(item) for key, item in table.items()}),
    (_is(np.ndarray, np.generic), lambda array: plain(array.tolist())),
    (_is(np.datetime64, date, PurePath), str),
    (_is(float), lambda number: float(number) if math.isfinite(number) else None),
    (attrs.has, lambda v: plain(v.to_plain()) if hasattr(v, "to_plain") else plain_fields(v)),
):
    _converter.register_unstructure_hook_func(_applies, _hook)
_converter.register_unstructure_hook(str, str)
_converter.register_unstructure_hook(enum.StrEnum, str)
