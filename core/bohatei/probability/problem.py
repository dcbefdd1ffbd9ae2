"""A reliability problem: one random vector and the margins that share it."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping

import attrs
import numpy as np

from bohatei.arrays import Array, Numeric, Values
from bohatei.errors import BohateiError
from bohatei.probability.vector import RandomVector


@attrs.frozen
class Margin:
    """Arrays of samples in, an array of margins out; failure is below zero."""

    function: Callable[[Values], Numeric]
    uses: frozenset[str] | None = attrs.field(default=None, kw_only=True)
    """The only variables that it reads, if known."""
    branch: Callable[[Mapping[str, float]], Margin] | None = attrs.field(default=None, kw_only=True)
    """For a margin that is the least of a family, such as slip circles: the smooth, cheap member
    that is least at a point. Gradient methods solve that, then ask again at the design point."""
    warnings: tuple[str, ...] = attrs.field(default=(), kw_only=True)

    @classmethod
    def scalar(cls, function: Callable[[Mapping[str, float]], float]) -> Margin:
        """Wrap a function written for one sample at a time."""

        def each_sample(values: Values) -> Array:
            rows = zip(*np.broadcast_arrays(*map(np.atleast_1d, values.values())), strict=True)
            return np.array([function(dict(zip(values, row, strict=True))) for row in rows])

        return cls(each_sample)


@attrs.frozen
class Problem:
    """It fails where any margin is below zero."""

    vector: RandomVector
    margins: Mapping[str, Margin]

    def only(self, *modes: str) -> Problem:
        """Some of the modes, over the same vector."""
        return Problem(self.vector, {mode: self.margins[mode] for mode in modes})

    def evaluate(self, u: Array) -> Array:
        """The least margin at standard normal points of shape (samples, dimension)."""
        values = self.vector.values(u)
        with np.errstate(all="ignore"):
            margins = [margin.function(values) for margin in self.margins.values()]
        least = np.broadcast_to(functools.reduce(np.minimum, margins), len(u))
        if np.isnan(least).any():
            raise BohateiError("The limit state is not a number at some points.")
        return least
