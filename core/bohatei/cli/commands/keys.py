"""`bohatei keys`."""

from __future__ import annotations

import typing
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, ClassVar

import attrs

from bohatei.errors import InputError, did_you_mean
from bohatei.families.command import Command
from bohatei.families.structure import StructureType
from bohatei.model.case import CaseKeys
from bohatei.registry import registry
from bohatei.report import Block, Column, Result, Table
from bohatei.run import Run
from bohatei.settings import input_fields, key_of, setting


@attrs.frozen
class Described:
    key: str
    unit: str
    default: str
    meaning: str
    japanese: str


@attrs.frozen
class KeyList(Result):
    keys: tuple[Described, ...]

    def summary(self) -> Iterable[Block]:
        columns = [Column(field.name) for field in attrs.fields(Described)]
        yield Table("", columns, [attrs.astuple(key) for key in self.keys])


def describe(cls: type, prefix: str = "") -> Iterator[Described]:
    """Each key of a settings class, and of the tables inside it."""
    for field in input_fields(cls):
        key, default = key_of(field), field.default
        shown = str(default).lower() if isinstance(default, int | float | str) else ""
        meaning = f"{key.doc} ({key.allowed})" if key.allowed else key.doc
        required = default is attrs.NOTHING
        yield Described(
            prefix + field.name, key.unit, "required" if required else shown, meaning, key.ja
        )
        for inner in (field.type, *typing.get_args(field.type)):
            if isinstance(inner, type):
                yield from describe(inner, f"{prefix}{field.name}.")


@attrs.frozen(kw_only=True)
class Keys(Command):
    """List the keys of a plugin, such as a structure type, with units, defaults and ranges."""

    name: ClassVar[str] = "keys"
    analysis: ClassVar[bool] = False

    plugin: str = setting("Its name.", argument=True)

    def execute(self, overrides: Mapping[str, Any], run: Run) -> Result:
        classes = {entry.plugin.name: entry.plugin for entry in registry().entries}
        if (cls := classes.get(self.plugin)) is None:
            raise InputError(
                f"no plugin is called '{self.plugin}'", did_you_mean(self.plugin, classes)
            )
        common = describe(CaseKeys) if issubclass(cls, StructureType) else ()
        return KeyList((*describe(cls), *common))


COMMAND = Keys
