"""The system method my-plugin."""

from collections.abc import Mapping

import attrs

import bohatei
from bohatei import Estimate, Problem, Run, Status, SystemEstimate


@attrs.frozen(kw_only=True)
class MyPlugin(bohatei.SystemMethod):
    """Between the likeliest mode and the sum of all."""

    name = "my-plugin"
    needs_directions = False

    def combine(self, problem: Problem, modes: Mapping[str, Estimate], run: Run) -> SystemEstimate:
        pfs = [estimate.pf for estimate in modes.values()]
        doubts = [estimate.status for estimate in modes.values() if not estimate.status.trusted]
        upper = min(sum(pfs), 1.0)
        return SystemEstimate(
            method=self.name,
            pf=upper,
            pf_lower=max(pfs),
            pf_upper=upper,
            status=doubts[0] if doubts else Status.CONVERGED,
        )


@bohatei.hookimpl
def bohatei_system_method() -> type[MyPlugin]:
    return MyPlugin
