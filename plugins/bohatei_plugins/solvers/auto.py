"""Picks a method, checks it against another, and says what it did."""

from __future__ import annotations

import math
from typing import ClassVar

import attrs

from bohatei import Estimate, Problem, ReliabilityMethod, Run, Status, Text, hookimpl, joined
from bohatei_plugins.solvers.form import Form
from bohatei_plugins.solvers.importance_sampling import ImportanceSampling
from bohatei_plugins.solvers.monte_carlo import MonteCarlo
from bohatei_plugins.solvers.sampling import Sampler
from bohatei_plugins.solvers.subset import Subset

PILOT = 200_000
AFFORDABLE_NUMBERS = 1.5e9
"""Random numbers that Monte Carlo draws in some seconds."""


@attrs.frozen(kw_only=True)
class Auto(Sampler):
    """Monte Carlo where affordable; else importance sampling, checked by subset simulation."""

    name: ClassVar[str] = "auto"
    ja: ClassVar[str] = "自動選択"

    def sample(self, problem: Problem, run: Run) -> Estimate:
        limit, tried = self.limit(problem, 2 * 10**8), list[Estimate]()

        def attempt(method: type[Sampler], cov: float, most: float) -> Estimate:
            left = limit - sum(estimate.evaluations for estimate in tried)
            sampler = method(cov=cov, samples=max(int(min(most, left)), 1))
            tried.append(sampler.estimate(problem, run.branch(len(tried))))
            return tried[-1]

        def finish(chosen: Estimate, agreed: bool = True) -> Estimate:
            steps = tuple(
                joined(
                    f"{e.method}: Pf = {e.pf:.3g}, ", e.status.label, _USED if e is chosen else "."
                )
                for e in tried
            )
            status, warnings = chosen.status, chosen.warnings
            if status.trusted and not agreed:
                status, warnings = Status.DISAGREEMENT, (*warnings, _UNCONFIRMED)
            return attrs.evolve(
                chosen,
                method=self.name,
                status=status,
                evaluations=sum(estimate.evaluations for estimate in tried),
                notes=steps,
                warnings=warnings,
            )

        if problem.branches:  # each sample is a search, so FORM is the only cheap check
            tried.append(Form().estimate(problem, run))
            weighted = attempt(ImportanceSampling, self.cov, limit)
            return finish(weighted, not abs(weighted.beta - tried[0].beta) > 0.5)
        pilot = attempt(MonteCarlo, self.cov or 0.02, min(PILOT, limit / 4))
        if (pilot.status.trusted and self.cov) or pilot.status is Status.UNDEFINED:
            return finish(pilot)
        needed = 2 * (1 - pilot.pf) / (pilot.pf * (self.cov or 0.02) ** 2)
        affordable = min(2 * AFFORDABLE_NUMBERS / problem.vector.dimension, 0.75 * limit)
        if pilot.cov and pilot.cov < 0.4 and needed < affordable:
            return finish(attempt(MonteCarlo, self.cov, limit))
        weighted = attempt(ImportanceSampling, self.cov, min(10**7, limit / 3))
        check = attempt(Subset, max(self.cov, 0.03), min(5 * 10**6, limit / 3))
        if not (weighted.cov or check.cov):
            return finish(pilot)
        if (
            weighted.cov
            and _agree(weighted, check)
            and weighted.status is not Status.PRECISION_NOT_MET
        ):
            return finish(weighted)
        chains = attempt(Subset, self.cov, 5 * 10**7)
        best = min((chains, weighted), key=lambda e: (not e.status.trusted, -e.pf))
        # Importance sampling errs low when it misses a region, so a higher value is believed.
        return finish(best, _agree(chains, check if best is chains else weighted))


def _agree(first: Estimate, second: Estimate) -> bool:
    error = math.hypot(first.pf * (first.cov or 0), second.pf * (second.cov or 0))
    return abs(first.pf - second.pf) <= 3 * error


_USED = Text(" (used).", "（採用）。")
_UNCONFIRMED = Text(
    "The cross-check did not confirm this value.", "別の手法で結果を確認できませんでした。"
)


@hookimpl
def bohatei_reliability_method() -> type[ReliabilityMethod]:
    return Auto
