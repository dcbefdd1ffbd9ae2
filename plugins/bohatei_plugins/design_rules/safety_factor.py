"""Each mode reaches its customary safety factor: 1.2 sliding, 1.2 overturning, 1.0 bearing."""

from __future__ import annotations

from collections.abc import Mapping
from typing import ClassVar

import attrs

from bohatei import Case, DesignRule, Factors, InputError, Run, did_you_mean, hookimpl, setting


@attrs.frozen(kw_only=True)
class SafetyFactor(DesignRule):
    """Each mode reaches its customary safety factor: 1.2 sliding, 1.2 overturning, 1.0 bearing."""

    name: ClassVar[str] = "safety-factor"
    ja: ClassVar[str] = "安全率法"

    required: Mapping[str, float] = setting("Other safety factors, by mode.", attrs.Factory(dict))

    def reserves(self, case: Case, run: Run) -> Mapping[str, float]:
        models = case.models()
        states = models[0].limit_states
        for name in self.required.keys() - states.keys():
            raise InputError(
                "no such mode", did_you_mean(name, states), f"{self.name}.required.{name}"
            )
        return {
            name: min(state.check(model, Factors()).ratio for model in models)
            - self.required.get(name, models[0].required_safety_factor(name))
            for name, state in states.items()
        }


@hookimpl
def bohatei_design_rule() -> type[DesignRule]:
    return SafetyFactor
