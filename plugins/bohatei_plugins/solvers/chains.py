"""One run of subset simulation (Au and Beck 2001), with adaptive conditional sampling."""

from __future__ import annotations

import math

import numpy as np

from bohatei import Array, Problem
from bohatei_plugins.solvers.sampling import KEPT_POINTS, Tally

CHAIN = 10
"""Each level keeps one sample in this many."""
MOST_LEVELS = 30
BEST_ACCEPTANCE = 0.44


def descend(problem: Problem, generator: np.random.Generator, size: int) -> tuple[Tally, Array]:
    """An estimate of Pf, and points spread over the failure region."""
    undefined = evaluations = 0

    def margins(u: Array) -> Array:
        nonlocal undefined, evaluations
        g = problem.evaluate(u)
        undefined, evaluations = undefined + int(np.isnan(g).sum()), evaluations + len(u)
        return np.where(np.isnan(g), -np.inf, g)

    u = generator.standard_normal((size, problem.vector.dimension))
    g, probability, spread = margins(u), 1.0, 0.6
    for _ in range(MOST_LEVELS):
        # Keeping what lies strictly below the next sample makes the level's share unbiased.
        threshold = np.partition(g, size // CHAIN)[size // CHAIN]
        kept = g < threshold
        if threshold <= 0 or not kept.any():
            break
        probability *= kept.mean()
        u, g = u[kept], g[kept]
        states, values = [], []
        for _ in range(math.ceil(size / len(u))):
            trial = math.sqrt(1 - spread**2) * u + spread * generator.standard_normal(u.shape)
            trial_g = margins(trial)
            accepted = trial_g < threshold
            u, g = np.where(accepted[:, None], trial, u), np.where(accepted, trial_g, g)
            spread = min(spread * math.exp((accepted.mean() - BEST_ACCEPTANCE) / 2), 1.0)
            states.append(u)
            values.append(g)
        u, g = np.concatenate(states), np.concatenate(values)
    failing = u[g < 0]
    share = np.array([probability * len(failing) / len(u)])
    centre = probability * failing.sum(axis=0) / len(u)
    kept_points = (
        (failing[:: math.ceil(len(failing) / KEPT_POINTS)].copy(),) if len(failing) else ()
    )
    tally = Tally.of(
        share, evaluations=evaluations, undefined=undefined, centre=centre, failing=kept_points
    )
    return tally, failing
