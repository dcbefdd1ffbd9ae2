"""Wave-force models."""

from __future__ import annotations

from abc import abstractmethod
from typing import ClassVar

from bohatei.families.base import Plugin
from bohatei.model import Loads, Section, Wave


class WaveForceModel(Plugin):
    kind: ClassVar[str] = "wave-force-model"

    @abstractmethod
    def loads(self, wave: Wave, section: Section) -> Loads:
        """The characteristic loads of one wave; a formula out of its range adds a warning."""
