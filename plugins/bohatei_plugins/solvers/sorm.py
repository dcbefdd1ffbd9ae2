"""The second-order reliability method."""

from __future__ import annotations

import math
from typing import ClassVar

import attrs
import numpy as np

from bohatei import Array, Estimate, Problem, ReliabilityMethod, Run, Status, Text, hookimpl
from bohatei.probability import DesignPoint, log_Phi, pf_of
from bohatei_plugins.solvers.design_points import find, gradients

CURVATURE_STEP = 0.02


@attrs.frozen(kw_only=True)
class Sorm(ReliabilityMethod):
    """FORM corrected for curvature at the design point (Hohenbichler and Rackwitz)."""

    name: ClassVar[str] = "sorm"
    ja: ClassVar[str] = "二次信頼性理論（SORM）"

    def estimate(self, problem: Problem, run: Run) -> Estimate:
        problem = problem.reduced()
        n = problem.vector.dimension
        if not n:
            return problem.without_scatter(self.name)
        points, evaluations = find(problem)
        failed = Estimate(
            method=self.name,
            pf=math.nan,
            status=Status.NOT_CONVERGED,
            evaluations=evaluations,
            warnings=(_NOT_A_PARABOLOID,),
        )
        if not points:
            return failed
        point = points[0]
        # With a failing median the same formula gives the probability of safety.
        distance, side = abs(point.beta), math.copysign(1, point.beta)
        hazard = math.exp(-(distance**2) / 2 - log_Phi(-distance)) / math.sqrt(2 * math.pi)
        terms = 1 + side * hazard * _curvatures(problem.branch_at(point.u), point)
        if not (terms > 0.05).all():
            return failed
        beyond = pf_of(distance) * math.exp(-np.log(terms).sum() / 2)
        if not 0 <= beyond <= 1:
            return failed
        others = sum(pf_of(other.beta) for other in points[1:])
        return Estimate(
            method=self.name,
            pf=min((beyond if side > 0 else 1 - beyond) + others, 1.0),
            evaluations=evaluations + (2 * n - 1) * (2 * n + 1),
            notes=(_OTHER_MODES,) if others else (),
            **problem.vector.located(point.u, point.direction),
        )


def _curvatures(problem: Problem, point: DesignPoint) -> Array:
    """Principal curvatures, positive where the surface bends into the failure region."""
    tangents = np.linalg.svd(point.direction[None])[2][1:]
    offsets = CURVATURE_STEP * np.concatenate((np.zeros((1, len(point.u))), tangents, -tangents))
    slopes = np.array([gradients(problem.evaluate, u[None])[1][0] for u in point.u + offsets])
    ahead, behind = np.split(slopes[1:], 2)
    hessian = (ahead - behind) @ tangents.T / (2 * CURVATURE_STEP * np.linalg.norm(slopes[0]))
    return np.linalg.eigvalsh(np.nan_to_num((hessian + hessian.T) / 2, nan=-1e9))


_NOT_A_PARABOLOID = Text(
    "No design point was found, or the surface curves too much there. Try --method auto.",
    "設計点が求まらないか、曲率が大きすぎます。--method auto を試してください。",
)
_OTHER_MODES = Text(
    "The other modes are added at first order.", "他のモードは一次近似で加えました。"
)


@hookimpl
def bohatei_reliability_method() -> type[ReliabilityMethod]:
    return Sorm
