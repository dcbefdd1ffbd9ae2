"""The damage model my-plugin."""

from collections.abc import Callable
from pathlib import Path

import attrs
import numpy as np

import bohatei
from bohatei import Array, Climate, Exposure, Increment, Storm, setting


@attrs.frozen(kw_only=True)
class MyPlugin(bohatei.DamageModel):
    """Each storm adds the height by which its waves exceed a threshold."""

    name = "my-plugin"
    quantity = "Excess height (m)"

    seabed_depth: float = setting("Below chart datum.", unit="m", above=0)
    threshold: float = setting("H1/3 at which damage starts.", 6.0, unit="m", above=0)

    def exposure(
        self, climate: Climate, folder: Path, expected: Callable[[Exposure], float]
    ) -> Exposure:
        def begin(generator: np.random.Generator, lives: int) -> Increment:
            threshold = self.threshold * generator.normal(1, 0.1, lives)  # once a life

            def increment(damage: Array, storm: Storm) -> Array:
                return np.maximum(storm.significant_height - threshold, 0)

            return increment

        return Exposure(depth=self.seabed_depth, slope=0.02, allowable=5.0, begin=begin)


@bohatei.hookimpl
def bohatei_damage_model() -> type[MyPlugin]:
    return MyPlugin
