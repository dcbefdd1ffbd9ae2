"""The first-order second-moment method."""

from __future__ import annotations

import math
from typing import ClassVar

import attrs
import numpy as np

from bohatei import Estimate, Problem, ReliabilityMethod, Run, Status, Text, hookimpl
from bohatei.probability import Normal, pf_of
from bohatei_plugins.solvers.design_points import gradients


@attrs.frozen(kw_only=True)
class Fosm(ReliabilityMethod):
    """Cornell's β: mean over sd of the margin, linearised at the means. A rough guide."""

    name: ClassVar[str] = "fosm"
    ja: ClassVar[str] = "一次近似二次モーメント法"

    def estimate(self, problem: Problem, run: Run) -> Estimate:
        problem = problem.reduced()
        if not problem.vector.dimension:
            return problem.without_scatter(self.name)
        marginals = problem.vector.marginals
        if all(math.isfinite(marginal.sd) for marginal in marginals.values()):
            normal = {name: Normal(m.mean, m.sd) if m.sd else m for name, m in marginals.items()}
            vector = attrs.evolve(problem.vector, marginals=normal)
            origin = np.zeros(vector.dimension)
            at_means = Problem(vector, problem.margins).branch_at(origin)
            (g,), (gradient,) = gradients(at_means.evaluate, origin[None])
            if 1e-6 * abs(g) < (sd := float(np.linalg.norm(gradient))) < math.inf:
                beta = float(g / sd)
                return Estimate(
                    method=self.name,
                    pf=pf_of(beta),
                    beta=beta,
                    evaluations=2 * vector.dimension + 1,
                    notes=(_ROUGH,),
                    **vector.located(-beta * gradient / sd, gradient / sd),
                )
        return Estimate(
            method=self.name, pf=math.nan, status=Status.NOT_CONVERGED, warnings=(_FLAT,)
        )


_ROUGH = Text(
    "Exact only for a linear margin of normal variables.",
    "正規変数の線形な性能関数でのみ厳密です。",
)
_FLAT = Text(
    "The margin has no finite, non-zero sd when linearised at the means.",
    "平均値まわりで線形化した性能関数の標準偏差が 0 または無限大です。",
)


@hookimpl
def bohatei_reliability_method() -> type[ReliabilityMethod]:
    return Fosm
