"""Importance sampling from a mixture of unit normals."""

from __future__ import annotations

import math
from typing import ClassVar

import attrs
import numpy as np

from bohatei import Array, Estimate, Problem, ReliabilityMethod, Run, Text, hookimpl, setting
from bohatei.probability import Phi
from bohatei_plugins.solvers.chains import descend
from bohatei_plugins.solvers.design_points import find
from bohatei_plugins.solvers.sampling import Sampler, Tally, failures, growing_blocks

PILOT = 2000
POOR_COV = 5.0
"""Of one sample's weight. A plane gives about 2; above this the design points mislead."""
CLUSTERS = 8


@attrs.frozen(eq=False)
class Mixture:
    centres: Array
    shares: Array

    @classmethod
    def of(cls, centres: Array, weights: Array) -> Mixture:
        """No part gets too little to be sampled."""
        return cls(centres, 0.85 * weights / weights.sum() + 0.15 / len(weights))

    def draw(self, generator: np.random.Generator, size: int) -> Array:
        centres = np.repeat(self.centres, generator.multinomial(size, self.shares), axis=0)
        return centres + generator.standard_normal(centres.shape)

    def densities(self, u: Array) -> Array:
        """[point, part]: each part's density over the standard normal's."""
        exponent = u @ self.centres.T - np.vecdot(self.centres, self.centres) / 2
        return self.shares * np.exp(np.clip(exponent, -700, 700))

    def fitted(self, points: Array, weights: Array) -> Mixture:
        """Moved to weighted failing points by expectation-maximisation."""
        mixture = self
        for _ in range(5):
            densities = mixture.densities(points)
            belongs = weights[:, None] * densities / densities.sum(axis=1, keepdims=True)
            mass = belongs.sum(axis=0) + 1e-300
            mixture = Mixture.of(belongs.T @ points / mass[:, None], mass)
        return mixture


@attrs.frozen(kw_only=True)
class ImportanceSampling(Sampler):
    """Samples round the design points of all modes, and adapts where those mislead."""

    name: ClassVar[str] = "importance-sampling"
    ja: ClassVar[str] = "重点サンプリング"

    starts: int = setting("Starts of the search for design points.", 17, at_least=1, at_most=1000)

    def sample(self, problem: Problem, run: Run) -> Estimate:
        limit = self.limit(problem)
        points, spent = find(problem, self.starts, 1e-4, 30)
        centres = np.array([point.u * (point.beta > 0) for point in points if point.beta < 30])
        notes = [Text(f"Design points found: {len(centres)}.", f"設計点の数: {len(centres)}。")]
        mixture, quality = None, math.inf
        size = min(PILOT, max(limit // 20, 10))
        if len(centres):
            mixture = Mixture.of(centres, Phi(-np.linalg.norm(centres, axis=1)))
            quality = _draw(problem, mixture, run.branch("pilot"), (0, size))[0].cov
            spent += size
        if points and not len(centres):
            mixture = Mixture.of(np.zeros((1, problem.vector.dimension)), np.ones(1))
        elif quality > POOR_COV / math.sqrt(size):
            adapted, adapted_quality, cost = _adapted(problem, centres, run.branch("adapt"), size)
            spent += cost
            if adapted_quality < quality or mixture is None:
                mixture = adapted
                notes.append(_ADAPTED)
        assert mixture is not None
        alone, final = run.alone(), mixture
        estimate = self.accumulate(
            problem,
            run,
            lambda block: _draw(problem, final, alone, block)[0],
            growing_blocks(PILOT, PILOT if problem.branches else 2**15, max(limit - spent, size)),
            limit=limit,
            spent=spent,
            binomial=not final.centres.any(),
        )
        return attrs.evolve(estimate, notes=tuple(notes))


def _draw(
    problem: Problem, mixture: Mixture, run: Run, block: tuple[int, int]
) -> tuple[Tally, Array, Array]:
    number, size = block
    u = mixture.draw(run.generator(number), size)
    failing, undefined = failures(problem.evaluate(u))
    points = u[failing]
    weights = 1 / mixture.densities(points).sum(axis=1)
    centre = np.einsum("i,ij", weights, points)  # without BLAS, as in Tally.of
    tally = Tally.of(weights, evaluations=size, undefined=undefined, centre=centre)
    return attrs.evolve(tally, count=size), points, weights


def _adapted(problem: Problem, centres: Array, run: Run, size: int) -> tuple[Mixture, float, int]:
    """A mixture on failing points from a subset run, its pilot's CoV, and the evaluations."""
    n = problem.vector.dimension
    tally, points = descend(problem, run.generator(), max(size, 100))
    if not len(points):
        return Mixture.of(np.zeros((1, n)), np.ones(1)), math.inf, tally.evaluations
    seeds = [points[0]]
    while len(seeds) < min(CLUSTERS, max(len(points) // (5 * n), 1)):  # each furthest from the rest
        distances = np.min([np.linalg.norm(points - seed, axis=1) for seed in seeds], axis=0)
        seeds.append(points[distances.argmax()])
    mixture = Mixture.of(np.array(seeds), np.ones(len(seeds))).fitted(points, np.ones(len(points)))
    if len(centres):  # keep the design points: the chains may have missed one
        shares = np.concatenate((mixture.shares, np.full(len(centres), 0.3 / len(centres))))
        mixture = Mixture.of(np.concatenate((mixture.centres, centres)), shares)
    return mixture, _draw(problem, mixture, run, (1, size))[0].cov, tally.evaluations + size


_ADAPTED = Text(
    "The design points misled, so the mixture was fitted to failing samples.",
    "設計点だけでは不十分なため、破壊標本に混合分布を当てはめました。",
)


@hookimpl
def bohatei_reliability_method() -> type[ReliabilityMethod]:
    return ImportanceSampling
