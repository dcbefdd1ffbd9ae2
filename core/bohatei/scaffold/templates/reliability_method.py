"""The reliability method my-plugin."""

import math

import attrs
import numpy as np

import bohatei
from bohatei import Estimate, Problem, Run, Status, setting


@attrs.frozen(kw_only=True)
class MyPlugin(bohatei.ReliabilityMethod):
    """Counts failures in a fixed number of samples."""

    name = "my-plugin"

    samples: int = setting("Samples.", 200_000, at_least=1, at_most=10**7)  # set by --samples

    def estimate(self, problem: Problem, run: Run) -> Estimate:
        if not problem.vector.dimension:
            return problem.without_scatter(self.name)
        n = self.samples
        margins = problem.evaluate(run.generator().standard_normal((n, problem.vector.dimension)))
        failures = int(np.sum(~(margins >= 0)))  # NaN is never safe
        if not failures:  # three in n bounds Pf at 95 %
            pf, status = min(3 / n, 1), Status.NO_FAILURES
            return Estimate(method=self.name, pf=pf, interval=(0, pf), status=status, evaluations=n)
        pf = failures / n
        cov = math.sqrt((1 - pf) / failures)
        status = Status.CONVERGED if failures >= 100 else Status.PRECISION_NOT_MET
        return Estimate(
            method=self.name,
            pf=pf,
            cov=cov,
            interval=(pf * math.exp(-1.96 * cov), min(pf * math.exp(1.96 * cov), 1)),
            status=Status.UNDEFINED if np.isnan(margins).any() else status,
            evaluations=n,
        )


@bohatei.hookimpl
def bohatei_reliability_method() -> type[MyPlugin]:
    return MyPlugin
