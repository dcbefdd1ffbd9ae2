"""Finds the installed plugins and hands them out by family and name."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from importlib import metadata
from pathlib import Path
from typing import Any, TypeVar

import attrs
import pluggy

from bohatei import hookspecs
from bohatei.errors import InputError, PluginError, did_you_mean, under_key
from bohatei.families.base import Plugin
from bohatei.input.structuring import structure

P = TypeVar("P", bound=Plugin)

ENTRY_POINT_GROUP = "bohatei"


@attrs.frozen
class Entry:
    plugin: type[Plugin]
    distribution: str
    provider: str


class Registry:
    """The plugins of one process. A provider that fails is recorded in `broken` and skipped."""

    def __init__(self) -> None:
        self.manager = pluggy.PluginManager("bohatei")
        self.manager.add_hookspecs(hookspecs)
        self.entries: list[Entry] = []
        self.example_folders: list[Path] = []
        self.broken: list[str] = []

    def discover(self) -> None:
        for point in metadata.entry_points(group=ENTRY_POINT_GROUP):
            distribution = _distribution_name(point.dist)
            try:
                self.add(point.load(), distribution, point.value)
            except (Exception, SystemExit) as error:
                self.broken.append(
                    f"Plugin '{point.name}' of {distribution} is skipped: "
                    f"{type(error).__name__}: {error}. Mend or uninstall that package."
                )

    def add(self, provider: object, distribution: str, label: str) -> None:
        """Register a module or object with hook implementations; all of it, or none."""
        if self.manager.is_registered(provider):
            return
        try:
            self.manager.register(provider, f"{distribution}:{label}:{id(provider)}")
            self.manager.check_pending()
            if not self.manager.get_hookcallers(provider):
                raise PluginError("no function in it is marked @bohatei.hookimpl")
            entries, folders = self._collect(provider, distribution, label)
        except BaseException:
            self.manager.unregister(provider)
            raise
        self.entries += entries
        self.example_folders += folders

    def _collect(
        self, provider: object, distribution: str, label: str
    ) -> tuple[list[Entry], list[Path]]:
        others = [other for other in self.manager.get_plugins() if other is not provider]
        entries, folders = [], []
        for hook in self.manager.get_hookcallers(provider) or ():
            for answer in self.manager.subset_hook_caller(hook.name, others)():
                if hook.name == "bohatei_examples":
                    folders.append(Path(answer))
                    continue
                for cls in answer if isinstance(answer, list | tuple) else (answer,):
                    _check_plugin(cls, hook.name)
                    entries.append(Entry(cls, distribution, label))
        return entries, folders

    def examples(self) -> list[Path]:
        return sorted(path for folder in self.example_folders for path in folder.glob("*.*"))

    def names(self, family: type[Plugin]) -> list[str]:
        return sorted({e.plugin.name for e in self.entries if issubclass(e.plugin, family)})

    def get(self, family: type[P], name: str) -> type[P]:
        found = [e for e in self.entries if e.plugin.name == name and issubclass(e.plugin, family)]
        kind = family.kind.replace("-", " ")
        if not found:
            remedy = did_you_mean(name, self.names(family))
            raise InputError(
                f"no {kind} is called '{name}'", f"{remedy} `bohatei plugins` lists what is there."
            )
        if len(found) > 1:
            claimants = " and ".join(f"{e.distribution} ({e.provider})" for e in found)
            raise PluginError(f"The {kind} '{name}' is claimed by {claimants}. Uninstall one.")
        cls = found[0].plugin
        assert issubclass(cls, family)
        return cls


@functools.cache
def _distribution_name(distribution: metadata.Distribution | None) -> str:
    # Cached: each look at `name` parses the package's whole metadata again.
    return distribution.name if distribution else "unknown"


def _check_plugin(cls: object, hook: str) -> None:
    kind = hook.removeprefix("bohatei_").replace("_", "-")
    if not (isinstance(cls, type) and issubclass(cls, Plugin) and cls.kind == kind):
        raise PluginError(f"{hook} returned {cls!r}, which is not a {kind} class")
    if not isinstance(getattr(cls, "name", None), str):
        raise PluginError(f"{cls.__name__} has no `name`")
    if any(isinstance(value, type(attrs.field())) for value in vars(cls).values()):
        raise PluginError(f"{cls.__name__} has settings but no @attrs.frozen(kw_only=True)")
    if inspect.isabstract(cls):
        raise PluginError(f"{cls.__name__} lacks {', '.join(sorted(cls.__abstractmethods__))}")


@functools.cache
def registry() -> Registry:
    found = Registry()
    found.discover()
    return found


def plugin(family: type[Any], choice: Any, settings: Mapping[str, Any] | None = None) -> Any:
    """The plugin called `choice`, made with the user's settings. An instance passes through."""
    if isinstance(choice, family):
        return choice
    cls = registry().get(family, choice)
    with under_key(choice):
        return structure(cls, settings or {})


def plugin_label(family: type[Plugin], name: str) -> str:
    """A plugin's name with its Japanese, or the bare name if it is not installed."""
    return registry().get(family, name).label() if name in registry().names(family) else name


@contextmanager
def registered(*classes: type[Plugin]) -> Iterator[None]:
    """Make plugin classes known in this process for a while, without packaging them."""
    entries = [Entry(cls, "unpackaged", cls.__module__) for cls in classes]
    registry().entries += entries
    try:
        yield
    finally:
        for entry in entries:
            registry().entries.remove(entry)
