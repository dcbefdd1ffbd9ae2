"""Maximum likelihood for the GEV and the generalised Pareto, with profile intervals."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from bohatei import Array, Distribution
from bohatei.probability import GeneralisedPareto, Gev, Phi_inverse

SHAPE_LIMIT = 1.0
"""Below -1 the likelihood has no maximum; above 1 the peaks have no mean."""
_IMPOSSIBLE = 1e100
_WIDEST = 100.0
"""In standard deviations of the peaks: an interval that reaches further is called unbounded."""


def _growth(y: float, shape: float) -> float:
    return math.expm1(shape * y) / shape if shape else y


def _least(
    cost: Callable[[Array], float], starts: Sequence[Sequence[float]]
) -> tuple[Array, float]:
    from scipy.optimize import minimize

    start = min((np.array(s) for s in starts), key=cost)
    simplex = np.vstack([start, start + 0.1 * np.eye(len(start))])
    options = {"initial_simplex": simplex, "xatol": 1e-5, "fatol": 1e-7, "maxfev": 3000}
    found = minimize(cost, start, method="Nelder-Mead", options=options)
    return found.x, float(found.fun)


class LikelihoodFit:
    """A generalised Pareto above `origin`, or a GEV with `censored` more storms below it.

    The search works on (peak - origin)/sd, so it does not depend on the unit.
    """

    def __init__(self, peaks: Array, origin: float, *, pareto: bool, censored: int = 0) -> None:
        self.origin, self.unit = origin, float(peaks.std())
        self.pareto, self.censored = pareto, censored
        self.z = np.append((peaks - origin) / self.unit, [0.0] if censored else [])
        mean = float(self.z.mean())
        if pareto:
            (scale, shape), self.cost = _least(lambda p: self._cost(0, *p), [(mean, 0)])
            location = 0.0
        else:
            start = (mean - 0.5 - math.log1p(censored / len(peaks)), 1, 0)
            first, _ = _least(lambda p: self._cost(*p), [start])
            (location, scale, shape), self.cost = _least(lambda p: self._cost(*p), [list(first)])
        self.location, self.scale, self.shape = float(location), float(scale), float(shape)

    @property
    def found(self) -> bool:
        """Whether the maximum lies inside the range of shapes."""
        return abs(self.shape) < 0.99 * SHAPE_LIMIT and self.scale > 1e-3

    @property
    def distribution(self) -> Distribution:
        cls = GeneralisedPareto if self.pareto else Gev
        location = self.origin + self.unit * self.location
        return cls(location=location, scale=self.unit * self.scale, shape=self.shape)

    @np.errstate(over="ignore")
    def _cost(self, location: float, scale: float, shape: float) -> float:
        """Minus the log-likelihood."""
        if scale <= 0 or abs(shape) >= SHAPE_LIMIT:
            return _IMPOSSIBLE
        y = (self.z - location) / scale
        if shape:
            if (shape * y).min() <= -1:
                return _IMPOSSIBLE
            y = np.log1p(shape * y) / shape
        cost = 0.0
        if self.censored:
            cost, y = self.censored * np.exp(-y[-1]), y[:-1]
        cost += len(y) * math.log(scale) + (1 + shape) * y.sum()
        return min(float(cost if self.pareto else cost + np.exp(-y).sum()), _IMPOSSIBLE)

    def _profile(self, level: float, y: float) -> float:
        """The least cost among distributions whose quantile at the reduced variate y is `level`."""
        shapes = (self.shape, self.shape / 2, 0.0, 0.3)
        if self.pareto:
            starts = [(shape,) for shape in shapes]
            return _least(lambda p: self._cost(0, level / _growth(y, p[0]), p[0]), starts)[1]
        # A second quantile well below is the free parameter: it hardly moves with `level`.
        low = min(y - 1, math.log1p(self.censored / len(self.z)))
        anchor = min(self.location + self.scale * _growth(low, self.shape), level - 0.1)

        def cost(p: Array) -> float:
            scale = (level - p[0]) / (_growth(y, p[1]) - _growth(low, p[1]))
            return self._cost(level - scale * _growth(y, p[1]), scale, p[1])

        return _least(cost, [(anchor, shape) for shape in shapes])[1]

    def interval(self, exceedance: float, confidence: float) -> tuple[float, float]:
        """The profile-likelihood interval of a quantile; an end may be infinite."""
        from scipy.optimize import brentq

        y = -math.log(exceedance if self.pareto else -math.log1p(-exceedance))
        centre = self.location + self.scale * _growth(y, self.shape)
        allowed = self.cost + float(Phi_inverse((1 + confidence) / 2)) ** 2 / 2

        def excess(level: float) -> float:
            return min(self._profile(level, y) - allowed, 10.0)

        def end(step: float) -> float:
            inner = centre
            while excess(centre + step) < 0:
                if abs(step) > _WIDEST:
                    return math.copysign(math.inf, step)
                inner, step = centre + step, 3 * step
            return self.origin + self.unit * float(brentq(excess, inner, centre + step, xtol=1e-3))

        return end(-0.5), end(0.5)
