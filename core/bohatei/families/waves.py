"""Wave-force models and wave transformations."""

from __future__ import annotations

from abc import abstractmethod
from typing import ClassVar

import attrs

from bohatei.arrays import Numeric
from bohatei.families.base import Plugin
from bohatei.model import Loads, Section, Wave


class WaveForceModel(Plugin):
    kind: ClassVar[str] = "wave-force-model"

    @abstractmethod
    def loads(self, wave: Wave, section: Section) -> Loads:
        """The characteristic loads of one wave; a formula out of its range adds a warning."""


@attrs.frozen
class WaveHeights:
    """Heights at the wall in m: H1/3, and the highest wave for design."""

    significant: Numeric
    maximum: Numeric


class WaveTransformation(Plugin):
    kind: ClassVar[str] = "wave-transformation"

    @abstractmethod
    def heights(
        self, offshore_height: Numeric, period: Numeric, depth: Numeric, slope: float
    ) -> WaveHeights:
        """Vectorised. `offshore_height` is the equivalent deep-water H0'; `depth` includes tide."""
