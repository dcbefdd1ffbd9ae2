"""A margin with two ways to fail, shaped so that FORM finds the likelier."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from bohatei import Margin, Numeric, Problem, RandomVector, ReliabilityMethod, Run, Values, plugin

Function = Callable[[Values], Numeric]

ROUNDING = 0.3
"""Of the corner where two conditions meet, in standard deviations."""
NEGLIGIBLE = 1e-3
"""Share of Pf under which the second way is left out."""


def either(vector: RandomVector, first: Function, both: tuple[Function, ...]) -> Margin:
    """Below zero where `first` is, or where the two of `both` are."""
    n = vector.dimension
    near_median = vector.values(np.vstack((np.zeros(n), 0.01 * np.eye(n))))
    at = [np.broadcast_to(function(near_median), n + 1) for function in both]
    sds = [float(np.linalg.norm(g[1:] - g[0])) / 0.01 for g in at]
    if not all(sds):  # the wave and the water are certain
        return Margin(first)

    def second(values: Values) -> Numeric:
        a, b = (function(values) / sd for function, sd in zip(both, sds, strict=True))
        return (a + b + np.hypot(a - b, ROUNDING)) / 2

    form, median = plugin(ReliabilityMethod, "form"), vector.point(np.zeros(n))
    ways = (first, second)
    found = [form.estimate(Problem(vector, {"": Margin(way)}), Run()) for way in ways]
    if found[1].pf <= NEGLIGIBLE * found[0].pf:
        return Margin(first)
    # Each is scaled to its own β at the median, where the search then starts towards the nearer.
    scales = [
        np.nan_to_num(abs(estimate.beta / way(median)), nan=1.0)
        for way, estimate in zip(ways, found, strict=True)
    ]
    return Margin(lambda values: np.minimum(scales[0] * first(values), scales[1] * second(values)))
