"""A section cut into bands of one soil each, straight between shared nodes."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

from bohatei import Array, Point
from bohatei_plugins.physics.slip.layout import Layout

Polyline = Sequence[Point]

MOST_ZONES = 6
"""Of one layer. With more sublayers than this, several share a zone."""


def level_at(line: Polyline, x: Any) -> Any:
    """Beyond its ends a polyline is level."""
    return np.interp(x, [p[0] for p in line], [p[1] for p in line])


def sublayer_levels(top: float, bottom: float, thickness: float, most: int) -> list[float]:
    """Levels that cut a layer evenly; past `most` sublayers, the last takes all the rest."""
    count = max(round((top - bottom) / thickness), 1)
    step = (top - bottom) / count
    return [top - step * i for i in range(1, min(count, most))]


@attrs.frozen(kw_only=True, eq=False)
class Terrain:
    x: Array
    levels: Array
    """[node, boundary]: the surface, then the bottom of each band."""
    layer_top: NDArray[np.int64]
    """For each band, the boundary at the top of its layer."""
    sublayer: NDArray[np.int64]
    """For each band, its sublayer, numbered through all layers."""
    wet: NDArray[np.bool_]
    loaded: Array
    """[load, interval]: 1 under the strip."""

    @classmethod
    def of(
        cls,
        surface: Polyline,
        bottoms: Sequence[Polyline],
        cuts: Sequence[Sequence[float]],
        water: float | None,
        strips: Sequence[Point],
    ) -> Terrain:
        """`cuts` holds each layer's sublayer levels, and `strips` each load's start and end."""
        lines = [surface, *bottoms]
        corners = [*(p[0] for line in lines for p in line), *(x for s in strips for x in s)]
        x = np.unique(np.clip(corners, surface[0][0], surface[-1][0]))
        flat = [level for levels in cuts for level in levels] + ([] if water is None else [water])
        y = np.array([level_at(line, x) for line in lines])
        gap = y[:, None] - np.concatenate((y, np.repeat(np.c_[flat], len(x), axis=1)))
        a, b, i = np.nonzero(gap[..., :-1] * gap[..., 1:] < -1e-18)
        crossings = x[i] + np.diff(x)[i] * gap[a, b, i] / (gap[a, b, i] - gap[a, b, i + 1])
        x = np.unique(np.concatenate((x, crossings)).round(9))

        boundaries, bands, first = [level_at(surface, x)], [], 0
        for bottom, levels in zip(bottoms, cuts, strict=True):
            floor, top = level_at(bottom, x), len(boundaries) - 1
            splits = water is not None and floor.min() < water < boundaries[-1].max()
            above = float(boundaries[-1].max())
            for level in [
                *sorted(
                    {*levels, *([water] if splits and water is not None else [])}, reverse=True
                ),
                -np.inf,
            ]:
                boundaries.append(np.minimum(boundaries[-1], np.maximum(floor, level)))
                sublayer = first + sum(cut > level for cut in levels)
                bands.append((top, sublayer, water is not None and above <= water))
                above = level
            first += len(levels) + 1
        layer_top, sublayers, wet = (np.array(column) for column in zip(*bands, strict=True))
        middle = (x[1:] + x[:-1]) / 2
        loaded = [(start < middle) & (middle < end) for start, end in strips]
        return cls(
            x=x,
            levels=np.ascontiguousarray(np.transpose(boundaries)),
            layer_top=layer_top.astype(np.int64),
            sublayer=sublayers,
            wet=wet,
            loaded=np.array(loaded, dtype=float).reshape(len(strips), len(middle)),
        )

    @functools.cached_property
    def layout(self) -> Layout:
        """For the compiled code. A search looks at each zone of depth separately."""
        sublayer_ends = np.flatnonzero(np.diff(self.sublayer, append=-1))
        floors: list[int] = []
        for top in np.unique(self.layer_top):
            bands = sublayer_ends[self.layer_top[sublayer_ends] == top]
            every = -(-len(bands) // MOST_ZONES)
            floors += sorted(bands[::-every] + 1)
        return Layout(self.x, self.levels, self.layer_top, self.loaded, np.array(floors))

    @property
    def zone_layers(self) -> NDArray[np.int64]:
        """For each zone, the number of its layer, from 0."""
        layer_of_band = np.unique(self.layer_top, return_inverse=True)[1]
        return layer_of_band[self.layout.zone_floors - 1]

    def mirrored(self) -> Terrain:
        return attrs.evolve(
            self,
            x=-self.x[::-1],
            levels=self.levels[::-1].copy(),
            loaded=self.loaded[:, ::-1].copy(),
        )

    def surface_at(self, x: Any) -> Any:
        return np.interp(x, self.x, self.levels[:, 0])
