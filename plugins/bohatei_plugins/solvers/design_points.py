"""The search for design points: Hasofer-Lind with step control, from many starts at once."""

from __future__ import annotations

from collections.abc import Callable

import attrs
import numpy as np

from bohatei import Array, Problem
from bohatei.probability import DesignPoint, mechanism_points

STEP = 1e-4
"""Of central differences, in standard deviations."""
LONGEST_MOVE = 8.0


def gradients(evaluate: Callable[[Array], Array], u: Array) -> tuple[Array, Array]:
    """Margins and gradients at the rows of `u`; `evaluate` gets each row's points together."""
    count, n = u.shape
    steps = STEP * np.eye(n)
    offsets = np.concatenate((np.zeros((1, n)), steps, -steps))
    g = evaluate((u[:, None] + offsets).reshape(-1, n)).reshape(count, -1)
    return g[:, 0], (g[:, 1 : n + 1] - g[:, n + 1 :]) / (2 * STEP)


@np.errstate(all="ignore")
def search(
    evaluate: Callable[[Array], Array], starts: Array, tolerance: float, iterations: int
) -> list[DesignPoint]:
    """One search a row. A step is halved until it lowers |u|²/2 + c|g| (Zhang and Der
    Kiureghian 1997), so the iteration cannot cycle."""
    u = starts.copy()
    g, gradient = gradients(evaluate, u)
    step, rounds = np.ones(len(u)), np.ones(len(u), dtype=int)
    for iteration in range(iterations + 1):
        slope = np.sqrt(np.vecdot(gradient, gradient))
        direction, distance = gradient / slope[:, None], g / slope
        beta = distance - np.vecdot(direction, u)
        move = -beta[:, None] * direction - u
        length, squared = np.sqrt(np.vecdot(move, move)), np.vecdot(u, u)
        # β's error is of second order in the move along the surface.
        converged = (np.abs(distance) < tolerance) & (length**2 < tolerance)
        active = ~converged & (step > 1e-6) & (length < np.inf)
        if iteration == iterations or not active.any():
            break
        rounds += active
        size = step * np.minimum(1, LONGEST_MOVE / length)
        trial = np.where(active[:, None], u + size[:, None] * move, u)
        trial_g, trial_gradient = gradients(evaluate, trial)
        c = 2 * np.maximum(np.sqrt(squared), np.abs(beta)) / slope
        change = (np.vecdot(trial, trial) - squared) / 2 + c * (np.abs(trial_g) - np.abs(g))
        better = change <= 0.1 * size * (np.vecdot(u, move) - c * np.abs(g))
        u = np.where(better[:, None], trial, u)
        gradient = np.where(better[:, None], trial_gradient, gradient)
        g = np.where(better, trial_g, g)
        step = np.where(better, np.minimum(2 * step, 1), step / 2)
    calls = (rounds * (2 * u.shape[1] + 1)).tolist()
    return list(map(DesignPoint, beta.tolist(), direction, converged.tolist(), calls))


def find(
    problem: Problem, starts: int = 1, tolerance: float = 1e-6, iterations: int = 100
) -> tuple[list[DesignPoint], int]:
    """The distinct design points of all modes, nearest first, and the evaluations spent.

    The first start is the median. If it leads nowhere, others are tried even if not asked for.
    """

    def from_one(member: Problem, start: Array) -> DesignPoint:
        return search(member.evaluate, start[None], tolerance, iterations)[0]

    points: list[DesignPoint] = []
    for mode in problem.margins:
        single = problem.only(mode)
        if single.branches:
            points += mechanism_points(single, from_one)
            continue
        found = search(single.evaluate, _starts(starts, single), tolerance, iterations)
        if starts == 1 and not found[0].converged:
            found += search(single.evaluate, _starts(9, single)[1:], tolerance, iterations)
        # A point on the far side of a bounded failure region has the wrong sign.
        safe = len(found) == 1 or single.evaluate(_starts(1, single))[0] >= 0
        if len(found) > 1:
            found = [
                p if (p.beta >= 0) == safe else attrs.evolve(p, converged=False) for p in found
            ]
        points += found
    distinct: list[DesignPoint] = []
    for point in sorted((p for p in points if p.converged), key=lambda p: p.beta):
        # Mechanisms all stay, however alike, so that β does not jump when two draw together.
        if point.label or all(point.direction @ other.direction < 0.98 for other in distinct):
            distinct.append(point)
    return distinct, sum(point.evaluations for point in points)


def _starts(count: int, problem: Problem) -> Array:
    """The median, then opposite pairs at radius 3: the same whatever the seed."""
    n = problem.vector.dimension
    if count == 1:
        return np.zeros((1, n))
    spread = np.random.default_rng(0).standard_normal((count // 2, n))
    spread *= 3 / np.linalg.norm(spread, axis=1, keepdims=True)
    return np.concatenate((np.zeros((1, n)), spread, -spread))[:count]
