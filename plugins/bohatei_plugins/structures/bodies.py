"""The parts of a caisson: assumed from its outline, or drawn by the user.

The assumed proportions are the same for every case. They give the weight shares that the
sensitivities in table C.1 of Yoshioka and Nagao (2005) imply (24 % reinforced concrete, 19 %
plain, 57 % sand) and a mean unit weight over the outline of 20.1 kN/m³.
"""

from __future__ import annotations

from collections.abc import Sequence

import attrs
import numpy as np

from bohatei import InputError, Part, Point, Text
from bohatei_plugins.physics.gravity_body import (
    MOST_PARTS,
    PLAIN,
    REINFORCED,
    SAND,
    GivenPart,
    cover,
)

SLAB = 0.04
"""Base slab, as a share of the height."""
SUPERSTRUCTURE = 0.22
"""Cap and parapet, as a share of the height."""
WALLS = 0.22
"""Outer walls and partitions together, as a share of the plan area."""
FOOTING_THICKNESS = 2 / 3
"""Mean thickness over projection."""
_CLOSE = 0.005  # m


def filled_box(x: Point, y: Point, slab: float) -> list[Part]:
    """A sand-filled caisson. Its two walls stand for the partitions too."""
    wall, inside = WALLS / 2 * (x[1] - x[0]), (y[0] + slab, y[1])
    return [
        Part.rectangle(Text("base slab", "底版"), REINFORCED, x, (y[0], inside[0])),
        Part.rectangle(Text("seaward wall", "前壁"), REINFORCED, (x[0], x[0] + wall), inside),
        Part.rectangle(Text("harbour wall", "後壁"), REINFORCED, (x[1] - wall, x[1]), inside),
        Part.rectangle(Text("fill", "中詰砂"), SAND, (x[0] + wall, x[1] - wall), inside),
    ]


def capped_caisson(x: Point, base: float, crest: float) -> list[Part]:
    """A box under a cap, with a parapet on the seaward half as high as the cap is thick."""
    height = crest - base
    top, deck = crest - SUPERSTRUCTURE * height, crest - SUPERSTRUCTURE * height / 2
    return [
        *filled_box(x, (base, top), SLAB * height),
        Part.rectangle(Text("cap", "上部工"), PLAIN, x, (top, deck)),
        Part.rectangle(Text("parapet", "パラペット"), PLAIN, (x[0], sum(x) / 2), (deck, crest)),
    ]


def footings(width: float, footing: float, base: float, height: float) -> list[Part]:
    if not footing:
        return []
    y = (base, base + min(FOOTING_THICKNESS * footing, height / 2))
    return [
        Part.rectangle(Text("seaward footing", "前趾フーチング"), REINFORCED, (-footing, 0), y),
        Part.rectangle(
            Text("harbour footing", "後趾フーチング"), REINFORCED, (width, width + footing), y
        ),
    ]


@attrs.frozen
class Drawing:
    """The user's parts, with the width and footing that their base shows."""

    parts: tuple[Part, ...]
    width: float
    footing: float
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, given: Sequence[GivenPart], base: float, crest: float, water: float) -> Drawing:
        if len(given) > MOST_PARTS:
            raise InputError(f"{len(given)} parts", f"Give at most {MOST_PARTS}.", "parts")
        parts = tuple(part.part() for part in given)
        points = np.array([point for part in parts for point in part.points])
        (_, bottom), (_, top) = points.min(axis=0), points.max(axis=0)
        if abs(bottom - base) > _CLOSE:
            problem = f"they start at level {bottom:g} m, but the base is at {base:g} m"
            raise InputError(problem, "Give y as a level above chart datum.", "parts")
        on_base = points[points[:, 1] < base + _CLOSE, 0]
        footing = -float(on_base.min())
        width = float(on_base.max()) - footing
        if footing < -_CLOSE or width <= 0:
            remedy = "Put x = 0 at the seaward face, with equal footings beyond the wall."
            raise InputError(f"their base runs from x = {-footing:g} m", remedy, "parts")
        warnings = []
        if abs(top - crest) > _CLOSE:
            warnings.append(
                Text(
                    f"The parts end at {top:g} m, but the crest is at {crest:g} m.",
                    f"部材の上端 {top:g} m が天端高 {crest:g} m と一致しません。",
                )
            )
        # An irrational offset keeps the grid off the edges that parts share.
        grid = (np.arange(200) + 2**-0.5) / 200
        levels = (base + (top - base) * grid)[:, None]
        solid = cover(parts, width * grid, levels)
        if (solid > 1 + 1e-9).mean() > 0.001:
            row, column = np.argwhere(solid > 1 + 1e-9)[0]
            place = f"x = {width * grid[column]:.2f} m, level {levels[row, 0]:.2f} m"
            raise InputError(f"two overlap at {place}", "Draw each volume once.", "parts")
        enclosed = np.maximum.accumulate(solid > 0, axis=1)
        enclosed &= np.maximum.accumulate(solid[:, ::-1] > 0, axis=1)[:, ::-1]
        if ((solid == 0) & enclosed & (levels < water)).mean() > 0.01:
            warnings.append(
                Text(
                    "Space between the parts under water is taken as flooded. "
                    "Draw dry cells with the material `void`.",
                    "水面下の部材間の空間は海水で満たされているものとしました。"
                    "空室は材料 void で入力してください。",
                )
            )
        return cls(parts, width, max(footing, 0.0), tuple(warnings))

    def stretched(self, width: float) -> Drawing:
        """The wall stretched evenly to `width`; footings keep their size."""
        if abs(width - self.width) <= _CLOSE:
            return self

        def moved(x: float) -> float:
            return x + (width - self.width) * min(max(x / self.width, 0.0), 1.0)

        parts = tuple(
            Part(p.name, p.material, tuple((moved(x), y) for x, y in p.points), p.solid)
            for p in self.parts
        )
        warning = Text(
            f"The parts are drawn {self.width:g} m wide and were stretched to {width:g} m.",
            f"幅 {self.width:g} m で入力された部材を {width:g} m に伸縮しました。",
        )
        return Drawing(parts, width, self.footing, (*self.warnings, warning))


UPRIGHT_BODY = Text(
    "The body is assumed from the outline: a sand-filled caisson under a cap and parapet, "
    "20.1 kN/m³ over the outline. Give `parts` for a real design.",
    "堤体は外形から仮定（中詰砂ケーソン、上部工、パラペット。"
    "外形あたり 20.1 kN/m³）。実設計では parts を入力してください。",
)
