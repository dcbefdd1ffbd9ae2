"""The wave transformation my-plugin."""

import attrs
import numpy as np

import bohatei
from bohatei import Numeric, WaveHeights, setting


@attrs.frozen(kw_only=True)
class MyPlugin(bohatei.WaveTransformation):
    """The offshore wave, cut off at a share of the depth."""

    name = "my-plugin"

    breaker_index: float = setting("The highest wave over the depth.", 0.9, above=0)

    def heights(
        self, offshore: Numeric, steepness: float, depth: Numeric, slope: float
    ) -> WaveHeights:
        limit = self.breaker_index * depth
        return WaveHeights(np.minimum(offshore, 0.7 * limit), np.minimum(1.8 * offshore, limit))


@bohatei.hookimpl
def bohatei_wave_transformation() -> type[MyPlugin]:
    return MyPlugin
