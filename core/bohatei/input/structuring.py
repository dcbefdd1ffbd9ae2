"""Turns users' keys into attrs values, with errors that name the key and the remedy."""

from __future__ import annotations

import functools
import re
import types
import typing
import unicodedata
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import attrs
import cattrs

from bohatei.errors import InputError, did_you_mean, under_key
from bohatei.input.frames import plain_values
from bohatei.input.numbers import parse_number
from bohatei.settings import input_fields, key_of

T = TypeVar("T")


def structure(cls: type[T], data: Any) -> T:
    """Build `cls` from input. A class can take over with a classmethod `from_input(data)`."""
    return _converter.structure(plain_values(data), cls)


def normal_name(name: str) -> str:
    """A key without its differences of case, width and spacing."""
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", str(name)).strip().lower()).strip(
        "_"
    )


@functools.cache
def fields_by_name(cls: type) -> dict[str, attrs.Attribute[Any]]:
    """Each field under every name that users may give it."""
    return {
        normal_name(name): field
        for field in input_fields(cls)
        for name in (field.name, key_of(field).ja, *key_of(field).aliases)
        if name
    }


def structure_field(field: attrs.Attribute[Any], value: Any) -> Any:
    key = key_of(field)
    with under_key(field.name):
        if field.type in (float, float | None) and value is not None:
            return parse_number(value, key.unit)
        if key.choices and isinstance(value, str):
            value = {normal_name(c): c for c in key.choices}.get(normal_name(value), value)
        return _converter.structure(value, field.type or Any)


def _settings(data: Any, cls: type) -> Any:
    if isinstance(data, cls):
        return data
    fields = fields_by_name(cls)
    given: dict[Any, Any] = {}
    for name, value in _table(data).items():
        field = fields.get(normal_name(name))
        if field is None:
            remedy = did_you_mean(name, (f.name for f in fields.values()))
            raise InputError("unknown key", remedy, name)
        if field.alias in given:
            raise InputError(f"given twice, once as '{name}'", "Keep one.", field.name)
        given[field.alias] = structure_field(field, value)
    missing = [f for f in input_fields(cls) if f.default is attrs.NOTHING and f.alias not in given]
    if missing:
        key = key_of(missing[0])
        remedy = f"Add it{key.unit and ', in '}{key.unit}. {key.doc}".strip()
        if missing[1:]:
            remedy += f" Also missing: {', '.join(field.name for field in missing[1:])}."
        raise InputError("missing", remedy, missing[0].name)
    try:
        return cls(**given)
    except InputError:
        raise
    except ValueError as error:  # from a plain attrs validator
        raise InputError(str(error.args[0] if error.args else error)) from None


def _table(data: Any) -> Mapping[str, Any]:
    if not isinstance(data, Mapping):
        raise InputError(f"{data!r} is not a table", "Write it as { key = value, ... }.")
    return data


def _mapping(data: Any, hint: Any) -> dict[str, Any]:
    result = {}
    for key, value in _table(data).items():
        with under_key(str(key)):
            result[str(key)] = _converter.structure(value, typing.get_args(hint)[1])
    return result


def _tuple(data: Any, hint: Any) -> tuple[Any, ...]:
    kinds = typing.get_args(hint)
    data = data.tolist() if hasattr(data, "tolist") else data
    items = data if isinstance(data, list | tuple) else [data]
    if kinds[-1] is ...:
        kinds = kinds[:1] * len(items)
    if len(kinds) != len(items):
        raise InputError(f"{data!r} has the wrong length", f"Give a list of {len(kinds)} values.")
    result = []
    for number, (item, kind) in enumerate(zip(items, kinds, strict=True), 1):
        with under_key(f"[{number}]"):
            result.append(_converter.structure(item, kind))
    return tuple(result)


def _union(data: Any, hint: Any) -> Any:
    """The first alternative that fits; for a table, the error is that of the last one."""
    if data is None and types.NoneType in typing.get_args(hint):
        return None
    errors = []
    for kind in typing.get_args(hint):
        if kind is not types.NoneType:
            try:
                return _converter.structure(data, kind)
            except InputError as error:
                errors.append(error)
    raise errors[-1 if isinstance(data, Mapping) else 0]


def _integer(data: Any, _: type) -> int:
    if isinstance(data, int) and not isinstance(data, bool):
        return data
    number = parse_number(data)
    if not number.is_integer():
        raise InputError(f"{data!r} is not a whole number", "Round it.")
    return int(number)


def _boolean(data: Any, _: type) -> bool:
    word = normal_name(data)
    if word not in ("true", "yes", "1", "false", "no", "0"):
        raise InputError(f"{data!r} is neither true nor false", "Write true or false.")
    return word in ("true", "yes", "1")


def _string(data: Any, _: type) -> str:
    if not isinstance(data, str | int | float | Path):
        raise InputError(f"{data!r} is not text", "Write it in quotes.")
    return data if isinstance(data, str) else str(data)


def _has_origin(*origins: Any) -> Callable[[Any], bool]:
    return lambda hint: typing.get_origin(hint) in origins


_converter = cattrs.BaseConverter(detailed_validation=False)
_converter.register_structure_hook(float, lambda data, _: parse_number(data))
_converter.register_structure_hook(int, _integer)
_converter.register_structure_hook(bool, _boolean)
_converter.register_structure_hook(str, _string)
_converter.register_structure_hook(Path, lambda data, _: Path(_string(data, str)))
_converter.register_structure_hook_func(_has_origin(tuple), _tuple)
_converter.register_structure_hook_func(_has_origin(dict, Mapping), _mapping)
_converter.register_structure_hook_func(_has_origin(typing.Union, types.UnionType), _union)
_converter.register_structure_hook_func(attrs.has, _settings)
_converter.register_structure_hook_func(
    lambda cls: "from_input" in getattr(cls, "__dict__", ()), lambda data, cls: cls.from_input(data)
)
