"""Subset simulation."""

from __future__ import annotations

from typing import ClassVar

import attrs

from bohatei import Estimate, Problem, ReliabilityMethod, Run, hookimpl, setting
from bohatei_plugins.solvers.chains import descend
from bohatei_plugins.solvers.sampling import LEAST_REPLICATES, Sampler, Tally


@attrs.frozen(kw_only=True)
class Subset(Sampler):
    """Reaches a small Pf through likelier levels; the error is the scatter of independent runs."""

    name: ClassVar[str] = "subset"
    ja: ClassVar[str] = "サブセット法"
    sources: ClassVar[tuple[str, ...]] = ("Au and Beck (2001), Probabilistic Eng. Mechanics 16(4)",)

    level_size: int = setting("Samples at each level.", 4000, at_least=100, at_most=100_000)

    def sample(self, problem: Problem, run: Run) -> Estimate:
        limit, alone = self.limit(problem, 3 * 10**7), run.alone()
        size = max(min(self.level_size, limit // (8 * LEAST_REPLICATES)), 100)

        def replicate(number: int) -> Tally:
            return descend(problem, alone.generator(number), size)[0]

        first = replicate(0)
        # Whole runs only, and few of them if the first finds no failure.
        runs = max(limit // int(1.2 * first.evaluations), 1) if first.total else 4
        return self.accumulate(
            problem,
            run,
            lambda number: replicate(number) if number else first,
            range(runs),
            limit=limit,
            least=LEAST_REPLICATES,
        )


@hookimpl
def bohatei_reliability_method() -> type[ReliabilityMethod]:
    return Subset
