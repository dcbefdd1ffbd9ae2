"""The search for the critical circle, in one sample or in each of many."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Mapping, Sequence

import attrs
import numpy as np

from bohatei import Array, InputError, Margin, Numeric, Point, Text, Values
from bohatei_plugins.physics.slip.terrain import Terrain

METHODS = ("bishop", "fellenius", "bishop-at-one")
FLATTEST = 0.01
"""The least bulge."""


@attrs.frozen
class Circle:
    x: float
    y: float
    radius: float


@attrs.frozen(eq=False)
class Strengths:
    """Samples along the last axis.

    `soils`: [unit weight, submerged unit weight, c, its gradient, tan φ][sublayer].
    `loads`: [pressure, horizontal force towards +x, its moment about the surface][strip], each
    for a metre of the strip.
    """

    soils: Array
    loads: Array


@attrs.frozen(kw_only=True, eq=False)
class Search:
    """Circles that slide one way. `box` and `pool` are in the frame in which that is +x."""

    terrain: Terrain
    way: int
    box: Array
    pool: Array
    method: str
    slices: int
    refinements: int = 3

    @classmethod
    def over(
        cls,
        terrain: Terrain,
        way: int,
        entries: Array,
        exits: Array,
        method: str,
        slices: int,
        least_span: float = 0.0,
    ) -> Search:
        """Over the ranges of `entries` and `exits`, which are also the first trials."""
        entries, exits = way * entries, way * exits
        grid = np.meshgrid(entries, exits, [0.05, 0.2, 0.4, 0.6, 0.8, 0.97], indexing="ij")
        pool = np.stack(grid, axis=-1).reshape(-1, 3)
        return cls(
            terrain=terrain if way > 0 else terrain.mirrored(),
            way=way,
            box=np.array(
                [
                    [entries.min(), exits.min(), FLATTEST],
                    [entries.max(), exits.max(), 1],
                    [least_span, 0, 0],
                ]
            ),
            pool=pool[pool[:, 1] - pool[:, 0] > least_span],
            method=method,
            slices=slices,
        )

    @classmethod
    def on(cls, terrain: Terrain, way: int, circle: Circle, method: str, slices: int) -> Search:
        """One given circle."""
        left, right = _ends(terrain, circle)
        (x0, y0), (x1, y1) = left, right
        half = math.asin(min(math.dist(left, right) / (2 * circle.radius), 1.0))
        row = [*sorted((way * x0, way * x1)), half / math.atan2(x1 - x0, abs(y1 - y0))]
        search = cls.over(terrain, way, np.array([x0]), np.array([x1]), method, slices)
        return search.fixed(np.array(row))

    def fixed(self, row: Array) -> Search:
        return attrs.evolve(self, pool=np.array([row[:3]]), refinements=0)

    def run(self, strengths: Strengths) -> tuple[Array, Array]:
        """[entry, exit, bulge, 1/F] for each sample, and 1/F of the pool in the last one."""
        from bohatei_plugins.physics.slip.kernel import worst_circles

        terrain = self.terrain
        by_band = strengths.soils[:, terrain.sublayer]
        by_band[1, ~terrain.wet] = by_band[0, ~terrain.wet]
        soils = np.ascontiguousarray(by_band[1:])
        loads = strengths.loads * np.array([1.0, self.way, self.way])[:, None, None]
        ground = (terrain.x, terrain.levels, terrain.layer_top, terrain.loaded)
        tried = np.empty(len(self.pool))
        options = (self.refinements, self.slices, METHODS.index(self.method), tried)
        loads = np.ascontiguousarray(loads)
        return worst_circles(ground, soils, loads, self.pool, self.box, *options), tried

    def utilisation(self, strengths: Strengths) -> Array:
        """The greatest 1/F in each sample; NaN where no circle stays in the ground."""
        found = self.run(strengths)[0][:, 3]
        return np.where(found < -1e29, np.nan, found)

    def critical(self, strengths: Strengths) -> Slip:
        row = self.run(strengths)[0][0]
        if self.refinements:  # a simplex can collapse on an edge of the box; a new one moves on
            row = attrs.evolve(self, pool=np.array([row[:3]]), refinements=1).run(strengths)[0][0]
        return Slip(self, row, strengths)


@attrs.frozen(eq=False)
class Slip:
    """The critical circle of one sample."""

    search: Search
    row: Array
    strengths: Strengths

    @classmethod
    def worst(cls, searches: Sequence[Search], strengths: Strengths) -> Slip:
        slip = max((search.critical(strengths) for search in searches), key=lambda s: s.utilisation)
        if slip.utilisation < -1e29:
            remedy = "Make the layers deeper or the section wider."
            raise InputError("no slip circle stays inside the ground", remedy)
        return slip

    @property
    def utilisation(self) -> float:
        return float(self.row[3])

    @property
    def safety_factor(self) -> float:
        return 1 / self.utilisation if self.utilisation > 1e-9 else math.inf

    def _geometry(self) -> tuple[float, float, float, Array]:
        """Centre, radius and the angles of 41 points from the downward vertical."""
        xa, xb, bulge = self.row[:3].tolist()
        ya, yb = self.search.terrain.surface_at([xa, xb]).tolist()
        half = bulge * math.atan2(xb - xa, abs(yb - ya))
        offset = 0.5 / math.tan(half)
        x, y = (xa + xb) / 2 - offset * (yb - ya), (ya + yb) / 2 + offset * (xb - xa)
        angles = math.atan2(yb - ya, xb - xa) + np.linspace(-half, half, 41)
        return x, y, math.hypot(xa - x, ya - y), angles

    @property
    def circle(self) -> Circle:
        x, y, radius, _ = self._geometry()
        return Circle(self.search.way * x, y, radius)

    @property
    def arc(self) -> tuple[Point, ...]:
        x, y, radius, angles = self._geometry()
        xs, ys = self.search.way * (x + radius * np.sin(angles)), y - radius * np.cos(angles)
        return tuple(zip(xs.tolist(), ys.tolist(), strict=True))

    @property
    def warnings(self) -> tuple[str, ...]:
        search, terrain, warnings = self.search, self.search.terrain, []
        (first, _, _), (last, furthest, _), (least_span, _, _) = search.box
        near = 1e-3 * (self.row[1] - self.row[0])
        at_edge = (last > first and self.row[0] < first + near) or self.row[1] > furthest - near
        if search.refinements and at_edge and self.utilisation > 1e-9:
            warnings.append(_AT_EDGE)
        if search.refinements and self.row[1] - self.row[0] < 1.5 * least_span:
            warnings.append(_TINY)
        x, y, radius, angles = self._geometry()
        xs, ys = x + radius * np.sin(angles), y - radius * np.cos(angles)
        if (
            search.refinements
            and (ys - np.interp(xs, terrain.x, terrain.levels[:, -1])).min() < near
        ):
            warnings.append(_AT_BOTTOM)
        node = min(np.searchsorted(terrain.x, xs[-2]), len(terrain.x) - 1)
        band = min(int((terrain.levels[node, 1:] > ys[-2]).sum()), len(terrain.wet) - 1)
        lean = self.strengths.soils[4, terrain.sublayer[band], 0] * math.sin(angles[-2])
        if search.method != "fellenius" and lean > 0:
            s = self.utilisation if search.method == "bishop" else 1.0
            if math.cos(angles[-2]) - s * lean < 0.2:
                warnings.append(_STEEP_EXIT)
        return tuple(warnings)


def slip_margin(searches: Sequence[Search], strengths: Callable[[Values], Strengths]) -> Margin:
    """1 - 1/F, which has the sign of F - 1, on the worst circle of each sample."""

    def least(circles: Sequence[Search], values: Values) -> Numeric:
        soil = strengths(values)
        return 1 - functools.reduce(np.fmax, (search.utilisation(soil) for search in circles))

    def branch(point: Mapping[str, float]) -> Margin:
        worst = Slip.worst(searches, strengths(point))
        return Margin(functools.partial(least, [worst.search.fixed(worst.row)]))

    searching = any(search.refinements for search in searches)
    return Margin(functools.partial(least, searches), branch=branch if searching else None)


def _ends(terrain: Terrain, circle: Circle) -> tuple[Point, Point]:
    """Where the lower half of a circle meets the surface."""
    points = np.column_stack((terrain.x - circle.x, terrain.levels[:, 0] - circle.y))
    start, step = points[:-1], np.diff(points, axis=0)
    a, b = np.vecdot(step, step), np.vecdot(start, step)
    square = b**2 - a * (np.vecdot(start, start) - circle.radius**2)
    ends = set()
    for i in np.flatnonzero(square > 0):
        for t in (-b[i] + np.array([-1, 1]) * math.sqrt(square[i])) / a[i]:
            x, y = start[i] + t * step[i]
            if -1e-9 <= t <= 1 + 1e-9 and y <= 1e-9:
                ends.add((round(float(x + circle.x), 8), round(float(y + circle.y), 8)))
    if len(ends) != 2:
        remedy = "Move it so that it enters and leaves the ground once, below its centre."
        raise InputError(f"its lower half meets the surface {len(ends)} times", remedy, "circle")
    return min(ends), max(ends)


_AT_EDGE = Text(
    "The critical circle ends at the edge of the search; a wider section may give a lower F.",
    "最小安全率の円弧が探索範囲の端に達しています。断面を広げると安全率が下がる可能性があります。",
)
_TINY = Text(
    "The critical circle is as small as allowed: a local slip, as in soil without cohesion. "
    "Raise least_span to see deeper ones.",
    "最小安全率の円弧は最小寸法の局所すべりです。"
    "深いすべりを見るには least_span を大きくしてください。",
)
_AT_BOTTOM = Text(
    "The critical circle touches the bottom of the last layer, which is taken as rock.",
    "最小安全率の円弧が最下層の下端（基盤）に接しています。",
)
_STEEP_EXIT = Text(
    "The critical circle leaves the ground so steeply that m_α was held at 0.2.",
    "円弧の出口が急なため、m_α を 0.2 に制限しました。",
)
