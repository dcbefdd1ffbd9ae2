"""What all plugins have in common."""

from __future__ import annotations

from abc import ABC
from typing import ClassVar

import attrs

from bohatei.text import Text


@attrs.frozen(kw_only=True)
class Plugin(ABC):
    """Subclass a family with `@attrs.frozen(kw_only=True)`; the fields are the settings.

    The first line of the docstring is shown by `bohatei plugins`.
    """

    kind: ClassVar[str] = "plugin"
    name: ClassVar[str]
    ja: ClassVar[str] = ""
    """The Japanese name, for reports; for a structure type it is also accepted as `type`."""
    sources: ClassVar[tuple[str, ...]] = ()
    """Citations, listed by `bohatei plugins --json`."""

    @classmethod
    def label(cls) -> Text:
        return Text(cls.name, cls.ja)

    @classmethod
    def summary(cls) -> str:
        return (cls.__doc__ or "").strip().partition("\n")[0]
