"""Line sampling."""

from __future__ import annotations

import functools
import math
from typing import Any, ClassVar

import attrs
import numpy as np

from bohatei import (
    Array,
    Estimate,
    Problem,
    ReliabilityMethod,
    Run,
    Status,
    Text,
    hookimpl,
    setting,
)
from bohatei.probability import DesignPoint, Phi, pf_of
from bohatei_plugins.solvers.design_points import find
from bohatei_plugins.solvers.sampling import Sampler, Tally, growing_blocks

GRID = 41
"""Points at which each line is scanned for crossings."""
REFINEMENTS = 8
LEAST_LINES = 256


@attrs.frozen(kw_only=True)
class LineSampling(Sampler):
    """Integrates exactly along random lines parallel to each design point's direction."""

    name: ClassVar[str] = "line-sampling"
    ja: ClassVar[str] = "ラインサンプリング"

    starts: int = setting("Starts of the search for design points.", 17, at_least=1, at_most=1000)

    def sample(self, problem: Problem, run: Run) -> Estimate:
        points, spent = find(problem, self.starts, 1e-3, 30)
        if not points:
            return Estimate(
                method=self.name,
                pf=math.nan,
                status=Status.NOT_CONVERGED,
                evaluations=spent,
                warnings=(_NO_DIRECTION,),
            )
        points = [p for p in points if pf_of(p.beta) >= 1e-4 * pf_of(points[0].beta)]
        limit = self.limit(problem)
        lines = max((limit - spent) // ((GRID + REFINEMENTS) * len(points)), 2)
        task = functools.partial(_lines, problem, points, run.alone())
        blocks = growing_blocks(LEAST_LINES, 2048, lines)
        estimate = self.accumulate(problem, run, task, blocks, limit=limit, spent=spent)
        nearest = points[0]
        return attrs.evolve(estimate, **problem.vector.located(nearest.u, nearest.direction))


def _lines(problem: Problem, points: list[DesignPoint], run: Run, block: tuple[int, int]) -> Tally:
    number, size = block
    generator = run.generator(number)
    directions = -np.array([point.direction for point in points])
    total, evaluations, undefined = np.zeros(size), 0, 0
    for own, point in enumerate(points):
        direction = directions[own]
        feet = generator.standard_normal((size, len(direction)))
        feet -= np.outer(feet @ direction, direction)
        rivals = np.delete(directions, own, axis=0) - direction

        def margin(u: Array, rivals: Array = rivals) -> Array:
            """Each direction answers only for the points that lie most along it."""
            nonlocal evaluations, undefined
            g = problem.evaluate(u)
            evaluations += len(u)
            if (missing := np.isnan(g)).any():
                undefined, g = undefined + int(missing.sum()), np.where(missing, -1.0, g)
            return np.maximum(g, (u @ rivals.T).max(axis=1)) if len(rivals) else g

        total += _mass_on_lines(margin, feet, direction, point.beta)
    return Tally.of(total, evaluations=evaluations, undefined=undefined)


@np.errstate(all="ignore")
def _mass_on_lines(margin: Any, feet: Array, direction: Array, beta: float) -> Array:
    """The normal probability of the failing stretches of each line."""
    scan = np.append(np.linspace(-abs(beta) - 2, abs(beta) + 2, GRID - 1), abs(beta) + 4)
    g = margin((feet[:, None] + scan[:, None] * direction).reshape(-1, len(direction)))
    g = g.reshape(len(feet), GRID)
    line, at = np.nonzero((g[:, 1:] < 0) != (g[:, :-1] < 0))
    a, b, ga, gb = scan[at], scan[at + 1], g[line, at], g[line, at + 1]
    entering, starts = np.where(gb < 0, 1.0, -1.0), feet[line]
    t = b - gb * (b - a) / (gb - ga)
    for _ in range(REFINEMENTS if len(line) else 0):  # regula falsi, Illinois variant
        gt = margin(starts + t[:, None] * direction)
        flips = (gt < 0) != (gb < 0)
        a, ga, b, gb = np.where(flips, b, a), np.where(flips, gb, ga / 2), t, gt
        t = b - gb * (b - a) / (gb - ga)
        t = np.where(np.isfinite(t), t, (a + b) / 2)
        if np.abs(t - b).max() < 1e-3:
            break
    return (g[:, 0] < 0) + np.bincount(line, entering * Phi(-t), len(feet))


_NO_DIRECTION = Text(
    "No design point was found to aim the lines at. Try --method auto.",
    "直線の方向を決める設計点が求まりません。--method auto を試してください。",
)


@hookimpl
def bohatei_reliability_method() -> type[ReliabilityMethod]:
    return LineSampling
