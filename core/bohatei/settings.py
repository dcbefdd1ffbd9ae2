"""Declare a key of an input file: its meaning, unit and range, in one place."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Iterator, Mapping
from typing import Any

import attrs

from bohatei.errors import InputError, did_you_mean
from bohatei.text import Text
from bohatei.usual import Range, likely_slip, unusual, unusual_scatter


@attrs.frozen(kw_only=True)
class Key:
    """What `setting` records. Validation, help, reports and the input reference all read it."""

    doc: str = ""
    unit: str = ""
    ja: str = ""
    aliases: tuple[str, ...] = ()
    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None
    usual: Range | None = None
    is_tangent: bool = False
    advice: str = ""
    choices: tuple[str, ...] = ()
    several: bool = False
    argument: bool = False

    def _bounds(self) -> list[tuple[str, Any, float]]:
        bounds = (
            ("above", operator.gt, self.above),
            ("at least", operator.ge, self.at_least),
            ("below", operator.lt, self.below),
            ("at most", operator.le, self.at_most),
        )
        return [(words, holds, bound) for words, holds, bound in bounds if bound is not None]

    @property
    def allowed(self) -> str:
        """The range or the choices, in words."""
        limits = " and ".join(f"{words} {bound:g}" for words, _, bound in self._bounds())
        return ", ".join(self.choices) or limits

    def doubts(self, name: str, value: float) -> list[str]:
        """A warning if the value is outside the usual range."""
        more: dict[str, Any] = {"is_tangent": self.is_tangent, "advice": self.advice}
        return unusual(name, value, self.usual, self.unit, **more)

    def check(self, _: object, field: attrs.Attribute[Any], given: object) -> None:
        for value in given if isinstance(given, tuple) else (given,):
            if isinstance(value, str) and self.choices and value not in self.choices:
                remedy = did_you_mean(value, self.choices)
                raise InputError(f"'{value}' is not a choice", remedy, field.name)
            if isinstance(value, int | float) and (
                (isinstance(value, float) and math.isnan(value))
                or not all(holds(value, bound) for _, holds, bound in self._bounds())
            ):
                wanted = f"{self.allowed} {self.unit}".strip()
                remedy = f"Give a number {wanted}. {self.doc}".strip()
                if self.usual:
                    slip = likely_slip(value, self.usual, self.unit, self.is_tangent)
                    remedy = f"{remedy} {slip}".strip()
                raise InputError(f"{value} is out of range", remedy, field.name)


def setting(doc: str, default: Any = attrs.NOTHING, **key: Any) -> Any:
    """An attrs field that users set; without a default it is required.

    Keywords: `unit`; the range `above`, `at_least`, `below`, `at_most`; `choices`; `ja`, the
    Japanese name, which like `aliases` is also accepted as the key; `several`, for a structure's
    key that may list load cases; `argument`, for a command's positional argument.
    `usual=(low, high)` gives a warning outside that range, which names the likely slip of units;
    `is_tangent` marks a friction coefficient, which may have been given as an angle; `advice` is
    said where no slip of units explains the value.
    A mutable default is written `attrs.Factory(dict)`.
    """
    spec = Key(doc=doc, **key)
    return attrs.field(default=default, validator=spec.check, metadata={Key: spec})


def key_of(field: attrs.Attribute[Any]) -> Key:
    """The declaration of a field; a plain attrs field has an empty one."""
    return field.metadata.get(Key) or Key()


def label_of(field: attrs.Attribute[Any]) -> Text:
    return Text(field.name, key_of(field).ja)


def input_fields(cls: type) -> list[attrs.Attribute[Any]]:
    """The fields that users may set, with their types resolved."""
    if not attrs.has(cls):
        return []
    return [field for field in attrs.fields(attrs.resolve_types(cls)) if field.init]


def unusual_settings(settings: object, prefix: str = "") -> Iterator[str]:
    """A warning for each key outside its usual range, in nested tables too."""
    cls: type = type(settings)
    for field in _fields_to_check(cls):
        yield from _unusual(getattr(settings, field.name), key_of(field), prefix + field.name)


@functools.cache
def _fields_to_check(cls: type) -> list[attrs.Attribute[Any]]:
    plain = (float, float | None, int, bool, str, str | None)
    return [f for f in input_fields(cls) if key_of(f).usual or f.type not in plain]


def _unusual(value: Any, key: Key, name: str) -> Iterator[str]:
    if isinstance(value, int | float):
        yield from key.doubts(name, value)
    elif isinstance(value, tuple):
        for number, item in enumerate(value, 1):
            yield from _unusual(item, key, f"{name}[{number}]")
    elif isinstance(value, Mapping):
        for item_name, item in value.items():
            yield from _unusual(item, key, f"{name}.{item_name}")
    elif hasattr(value, "moments"):  # a distribution
        mean, sd = value.moments()
        if key.usual:
            yield from key.doubts(name, mean)
            yield from unusual_scatter(name, mean, sd)
    else:
        yield from unusual_settings(value, f"{name}.")
