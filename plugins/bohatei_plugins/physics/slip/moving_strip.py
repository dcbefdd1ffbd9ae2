"""Bearing under a strip load whose width 2b' follows each sample's resultant.

The ground is cut into slices for a ladder of widths, and 1/F is interpolated between two rungs.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping

import attrs
import numpy as np

from bohatei import Margin, Model, Numeric, Resultant, Values
from bohatei_plugins.physics.slip.foundation import Foundation
from bohatei_plugins.physics.slip.search import Search, Slip, Strengths

RUNGS, RATIO = 40, 0.9
"""From the whole base down to 1.6 % of it."""


def free_width(total: Resultant) -> Numeric:
    """Twice the distance of the resultant from the toe; negative beyond it."""
    return (
        2 * (total.resisting_moment - total.overturning_moment) / np.maximum(total.vertical, 1e-9)
    )


@attrs.frozen(eq=False)
class MovingStrip:
    model: Model
    foundation: Foundation
    search_at: Callable[[float], Search]
    _searches: dict[int, Search] = attrs.field(factory=dict)

    def margin(self) -> Margin:
        return Margin(self._least, branch=self._branch)

    def _width(self, rung: int) -> float:
        return self.model.section.base_width * RATIO**rung

    def _rung(self, width: Numeric) -> Numeric:
        """The nearest that is not narrower."""
        share = np.clip(width / self._width(0), RATIO ** (RUNGS - 1.5), 1)
        return (np.log(share) / np.log(RATIO)).astype(int)

    def _search(self, rung: int) -> Search:
        if rung not in self._searches:
            self._searches[rung] = self.search_at(self._width(rung))
        return self._searches[rung]

    def _strengths(self, values: Values, total: Resultant, rung: int) -> Strengths:
        strip = [force / self._width(rung) for force in (total.vertical, total.horizontal, 0.0)]
        return self.foundation.strengths(values, [strip])

    def _between(self, values: Values, rung: int, circles: list[Search], capped: bool) -> Numeric:
        total = self.model.resultant(values)
        width = np.minimum(free_width(total), self._width(0) if capped else np.inf)
        wide, narrow = (
            search.utilisation(self._strengths(values, total, at))
            for at, search in enumerate(circles, rung)
        )
        share = (self._width(rung) - width) / (self._width(rung) - self._width(rung + 1))
        return 1 - wide - share * (narrow - wide)

    def _least(self, values: Values) -> Numeric:
        total = self.model.resultant(values)
        width = np.atleast_1d(free_width(total))
        rungs, margin = self._rung(width), np.empty(len(width))
        for rung in np.unique(rungs).tolist():
            rows = rungs == rung
            some = {name: x[rows] if np.ndim(x) else x for name, x in values.items()}
            circles = [self._search(rung), self._search(rung + 1)]
            margin[rows] = self._between(some, rung, circles, capped=True)
        return np.where((width > 0) & (total.vertical > 0), margin, -1.0)

    def _branch(self, point: Mapping[str, float]) -> Margin:
        """The two circles round this point's width. 1/F is convex in the width, so elsewhere
        their line gives at least the true margin, as a member of the family must."""
        total = self.model.resultant(point)
        rung, circles = int(self._rung(width := free_width(total))), []
        for at in (rung, rung + 1):
            slip = Slip.worst([self._search(at)], self._strengths(point, total, at))
            circles.append(slip.search.fixed(slip.row))
        return Margin(lambda values: self._between(values, rung, circles, width >= self._width(0)))
