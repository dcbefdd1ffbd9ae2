"""FORM and SORM."""

from __future__ import annotations

import math
from typing import Any, ClassVar

import attrs
import numpy as np

from bohatei import Array, Estimate, Problem, ReliabilityMethod, Run, Status, Text, setting
from bohatei.probability import pf_of
from bohatei_openturns.event import SOURCE, Failure, openturns

SOLVERS = {"abdo-rackwitz": "AbdoRackwitz", "sqp": "SQP", "cobyla": "Cobyla"}
MOST_BRANCHES = 40
GRADIENT_STEP, HESSIAN_STEP = 1e-4, 1e-2
"""In standard deviations."""
ON_SURFACE = 1e-3
"""How far, in standard deviations, a design point may be from the limit state."""


@attrs.frozen
class _Found:
    beta: float
    u: Array
    direction: Array
    failure: Failure
    origin_fails: bool


@attrs.frozen(kw_only=True)
class Form(ReliabilityMethod):
    """OpenTURNS' FORM: the nearest design point of the least margin."""

    name: ClassVar[str] = "openturns-form"
    ja: ClassVar[str] = "FORM（OpenTURNS）"
    sources: ClassVar[tuple[str, ...]] = (SOURCE,)

    solver: str = setting("Its optimiser.", "abdo-rackwitz", choices=tuple(SOLVERS))
    iterations: int = setting("Most steps of a search.", 200, at_least=1, at_most=10_000)

    def estimate(self, problem: Problem, run: Run) -> Estimate:
        problem = problem.reduced()
        if not problem.vector.dimension:
            return problem.without_scatter(self.name)
        with openturns() as ot:
            tried: list[Failure] = []
            try:
                found = self._over_branches(ot, problem, tried)
                numbers = self._probability(ot, found)
                numbers |= problem.vector.located(found.u, found.direction)
                numbers |= {"warnings": (_ONE_MODE,)} if len(problem.margins) > 1 else {}
            except (RuntimeError, TypeError, ValueError) as error:  # as its exceptions arrive
                reason = str(error).rpartition(" : ")[2][:200]
                warning = Text(
                    f"OpenTURNS gave no result ({reason}). Try --method auto.",
                    f"OpenTURNS で解が得られません（{reason}）。--method auto を試してください。",
                )
                numbers = {"pf": math.nan, "status": Status.NOT_CONVERGED, "warnings": (warning,)}
        return Estimate(method=self.name, evaluations=sum(f.evaluations for f in tried), **numbers)

    def _probability(self, ot: Any, found: _Found) -> dict[str, Any]:
        return {"pf": pf_of(found.beta), "beta": found.beta}

    def _over_branches(self, ot: Any, problem: Problem, tried: list[Failure]) -> _Found:
        """Of a family of margins, such as slip circles, solve the least at each design point."""
        origin = np.zeros(problem.vector.dimension)
        best = self._search(ot, problem.branch_at(origin), origin, tried)
        for _ in range(MOST_BRANCHES):
            if not problem.branches:
                return best
            found = self._search(ot, problem.branch_at(best.u), best.u, tried)
            if found.beta > best.beta - 1e-3:
                return min(best, found, key=lambda each: each.beta)
            best = found
        raise RuntimeError("the critical circle keeps moving")

    def _search(self, ot: Any, problem: Problem, start: Array, tried: list[Failure]) -> _Found:
        # Its tolerances are absolute, so the margin is scaled to standard deviations.
        n = len(start)
        g = problem.evaluate(np.vstack((np.zeros(n), 0.1 * np.eye(n))))
        failure = Failure(ot, problem, float(np.linalg.norm(g[1:] - g[0]) / 0.1) or 1.0)
        tried.append(failure)
        function = failure.function
        evaluation = function.getEvaluation()
        function.setGradient(ot.CenteredFiniteDifferenceGradient(GRADIENT_STEP, evaluation))
        function.setHessian(ot.CenteredFiniteDifferenceHessian(HESSIAN_STEP, evaluation))
        solver = getattr(ot, SOLVERS[self.solver])()
        solver.setMaximumIterationNumber(self.iterations)
        solver.setMaximumCallsNumber(self.iterations * 20 * (n + 1))
        solver.setStartingPoint(start.tolist())
        algorithm = ot.FORM(solver, failure.event)
        algorithm.run()
        result = algorithm.getResult()
        u = np.array(result.getStandardSpaceDesignPoint())
        gradient = np.array(function.gradient(u.tolist())).ravel()
        slope, beta = float(np.linalg.norm(gradient)), result.getHasoferReliabilityIndex()
        fails = bool(result.getIsStandardPointOriginInFailureSpace())
        beta = -beta if fails else beta
        # It also returns its last point when it has merely stopped moving.
        if (
            failure.undefined
            or not abs(function(u.tolist())[0]) < ON_SURFACE * slope
            or np.linalg.norm(u + beta * gradient / slope) > 0.05 * max(abs(beta), 1)
        ):
            raise RuntimeError("its last point is no design point")
        return _Found(beta, u, gradient / slope, failure, fails)


@attrs.frozen(kw_only=True)
class Sorm(Form):
    """OpenTURNS' SORM: the curvatures at that design point."""

    name: ClassVar[str] = "openturns-sorm"
    ja: ClassVar[str] = "SORM（OpenTURNS）"

    formula: str = setting(
        "For the correction.", "hohenbichler", choices=("hohenbichler", "breitung", "tvedt")
    )

    def _probability(self, ot: Any, found: _Found) -> dict[str, Any]:
        if len(found.u) == 1:  # a point has no curvature
            return super()._probability(ot, found)
        result = ot.SORMResult(found.u.tolist(), found.failure.event, found.origin_fails)
        pf = getattr(result, f"getEventProbability{self.formula.title()}")()
        if not 0 <= pf <= 1:
            raise RuntimeError("the surface curves too much")
        return {"pf": pf}


_ONE_MODE = Text(
    "Only one of the limit states is counted, so Pf is too low. Use --method form or a sampler.",
    "一つの限界状態のみを評価しており Pf は過小です。form またはサンプリングを用いてください。",
)
