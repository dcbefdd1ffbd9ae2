"""Goda's least squares: nine candidates, each a straight line x = B + A·y on its own paper."""

from __future__ import annotations

import math

import attrs
import numpy as np

from bohatei import Array, Distribution
from bohatei.probability import Frechet, Gumbel, Weibull

SIMULATED_BLOCKS, BLOCK = 20, 200


@attrs.frozen
class Candidate:
    family: str
    k: float = math.inf

    @property
    def name(self) -> str:
        return self.family if self.family == "gumbel" else f"{self.family}-{round(self.k, 2)}"

    def reduced(self, exceedance: Array) -> Array:
        """The reduced variate y at 1 - F."""
        if self.family == "weibull":
            return (-np.log(exceedance)) ** (1 / self.k)
        y = -np.log(-np.log1p(-exceedance))
        return y if self.family == "gumbel" else self.k * np.expm1(y / self.k)

    def positions(self, N: int, NT: int) -> Array:
        """1 - F of the N largest of NT storms, largest first."""
        alpha, beta = 0.44 + 0.52 / self.k, 0.12 - 0.11 / self.k
        if self.family == "weibull":
            alpha, beta = 0.20 + 0.27 / math.sqrt(self.k), 0.20 + 0.23 / math.sqrt(self.k)
        return (np.arange(1.0, N + 1) - alpha) / (NT + beta)

    def line(self, x: Array, NT: int) -> tuple[Array, Array, Array]:
        """A, B and the correlation of each sample, which runs down the last axis from its top."""
        N = x.shape[-1]
        y = self.reduced(self.positions(N, NT))
        A = x @ (y - y.mean()) / (N * y.var())
        return A, x.mean(axis=-1) - A * y.mean(), A * y.std() / x.std(axis=-1)

    def distribution(self, A: float, B: float) -> Distribution:
        if self.family == "weibull":
            return Weibull(self.k, A, B)
        if self.family == "frechet":
            return Frechet(self.k, self.k * A, B - self.k * A)
        return Gumbel(B, A)

    def samples(self, count: int, N: int, NT: int, generator: np.random.Generator) -> Array:
        """Rows of the N largest of NT values of y, drawn through exponential spacings."""
        sums = generator.standard_exponential((count, N)).cumsum(axis=1)
        return self.reduced(sums / (sums[:, -1:] + generator.gamma(NT + 1 - N, size=(count, 1))))

    def interval_offsets(
        self, N: int, NT: int, exceedance: Array, confidence: float, generator: np.random.Generator
    ) -> Array:
        """Rows (low, high) to add to the fitted quantiles, in units of the fitted A.

        (true - fitted)/A has the same law whatever A and B are, so one simulation is exact.
        """
        y, errors = self.reduced(exceedance)[:, None], []
        for _ in range(SIMULATED_BLOCKS):
            A, B, _r = self.line(self.samples(BLOCK, N, NT, generator), NT)
            errors.append((y - B) / A - y)
        ends = [(1 - confidence) / 2, (1 + confidence) / 2]
        return np.quantile(np.hstack(errors), ends, axis=1).T


CANDIDATES = (
    Candidate("gumbel"),
    *(Candidate("frechet", k) for k in (2.5, 10 / 3, 5.0, 10.0)),
    *(Candidate("weibull", k) for k in (0.75, 1.0, 1.4, 2.0)),
)
