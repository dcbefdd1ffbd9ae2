"""The first-order reliability method."""

from __future__ import annotations

import math
from collections.abc import Sequence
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
    joined,
    setting,
)
from bohatei.probability import Constant, DesignPoint, Normal, pf_of, union_probability
from bohatei_plugins.solvers.design_points import find, search


@attrs.frozen(kw_only=True)
class Form(ReliabilityMethod):
    """Hasofer-Lind: the distance to the nearest point of failure in standard normal space."""

    name: ClassVar[str] = "form"
    ja: ClassVar[str] = "一次信頼性理論（FORM）"
    sources: ClassVar[tuple[str, ...]] = ("Hasofer and Lind (1974), J. Eng. Mech. Div. 100(1)",)

    tolerance: float = setting("On β.", 1e-6, at_least=1e-9, at_most=0.1)
    iterations: int = setting("Most steps of a search.", 100, at_least=1, at_most=10_000)
    starts: int = setting(
        "Searches from this many points; the design points found are joined as a series system.",
        1,
        at_least=1,
        at_most=1000,
    )

    def estimate(self, problem: Problem, run: Run) -> Estimate:
        problem = problem.reduced()
        if not problem.vector.dimension:
            return problem.without_scatter(self.name)
        points, evaluations = find(problem, self.starts, self.tolerance, self.iterations)
        if not points:
            warning = Text(
                "No design point was found: failure may be impossible or certain, or the limit "
                "state not smooth. Try --method auto.",
                "設計点が求まりません。破壊が起こり得ないか、性能関数が滑らかでない可能性があります。",
            )
            return Estimate(
                method=self.name,
                pf=math.nan,
                status=Status.NOT_CONVERGED,
                evaluations=evaluations,
                warnings=(warning,),
            )
        return attrs.evolve(self._from_points(problem, points), evaluations=evaluations)

    def _from_points(self, problem: Problem, points: Sequence[DesignPoint]) -> Estimate:
        nearest = points[0]
        where = problem.vector.located(nearest.u, nearest.direction)
        one_region = nearest.beta < 0 and len(problem.margins) == 1 and not problem.branches
        if len(points) == 1 or one_region:
            return Estimate(method=self.name, pf=pf_of(nearest.beta), beta=nearest.beta, **where)
        return Estimate(method=self.name, **joined_points(points), **where)

    def estimate_many(self, problems: Sequence[Problem], run: Run) -> list[Estimate]:
        """Problems that share a margin and have independent normal variables go in one search."""
        first = problems[0] if problems else None
        if not first or self.starts > 1 or not all(_alike(p, first) for p in problems):
            return super().estimate_many(problems, run)
        names, varying = list(first.vector.marginals), first.vector.names
        moments = [[m.moments() for m in p.vector.marginals.values()] for p in problems]
        means, sds = np.array(moments, dtype=float).transpose(2, 1, 0)
        columns = [names.index(name) for name in varying]

        def values(u: Array) -> Array:
            each = len(u) // len(problems)
            x = np.repeat(means, each, axis=1)
            x[columns] += np.repeat(sds[columns], each, axis=1) * u.T
            return x

        def evaluate(u: Array) -> Array:
            return first.margin_of(dict(zip(names, values(u), strict=True)), len(u))

        origin = np.zeros((len(problems), len(varying)))
        points = search(evaluate, origin, self.tolerance, self.iterations)
        design_points = values(np.nan_to_num([point.u for point in points])).T.tolist()
        estimates = []
        for problem, point, x in zip(problems, points, design_points, strict=True):
            if not point.converged:
                estimates.append(self.estimate(problem, run))
                continue
            alpha = dict(zip(varying, point.direction.tolist(), strict=True))
            estimate = Estimate(
                method=self.name,
                pf=pf_of(point.beta),
                beta=point.beta,
                evaluations=point.evaluations,
                alpha=alpha,
                direction=alpha,
                design_point=dict(zip(names, x, strict=True)),
            )
            estimates.append(estimate)
        return estimates


def joined_points(points: Sequence[DesignPoint]) -> dict[str, Any]:
    """The fields of an Estimate for the union of several design points' half-spaces."""
    directions = np.array([point.direction for point in points])
    betas = np.array([point.beta for point in points])
    each = (joined(f"{p.beta:.3f}", joined(" (", p.label, ")") if p.label else "") for p in points)
    listed = joined(*list(each)[:8], separator=", ")
    note = Text(
        f"{len(points)} design points were joined, with β = {listed}.",
        f"{len(points)} 個の設計点（β = {listed.ja}）の和事象として評価しました。",
    )
    pf, _ = union_probability(betas, directions @ directions.T)
    return {"pf": pf, "notes": (note,)} | ({} if 0 < pf < 1 else {"beta": betas[0]})


def _alike(problem: Problem, first: Problem) -> bool:
    vector = problem.vector
    return (
        len(first.margins) == 1
        and not first.branches
        and (problem.margins is first.margins or problem.margins == first.margins)
        and not vector.correlations
        and vector.names == first.vector.names != ()
        and list(vector.marginals) == list(first.vector.marginals)
        and all(type(marginal) in (Normal, Constant) for marginal in vector.marginals.values())
    )


@hookimpl
def bohatei_reliability_method() -> type[ReliabilityMethod]:
    return Form
