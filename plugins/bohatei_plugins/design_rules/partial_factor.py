"""Level 1: design resistance reaches design load in each mode, with the case's factor set."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import ClassVar

import attrs

from bohatei import Case, DesignRule, InputError, Run, TypeFactors, factors_for, hookimpl, setting


@attrs.frozen(kw_only=True)
class PartialFactor(DesignRule):
    """Level 1: design resistance reaches design load in each mode, with the case's factor set."""

    name: ClassVar[str] = "partial-factor"
    ja: ClassVar[str] = "部分係数法"

    given: TypeFactors | None = setting("Factors written here, in place of a file.", None)

    def reserves(self, case: Case, run: Run) -> Mapping[str, float]:
        reserves: dict[str, float] = {}
        for model in case.models():
            factors = self.given or (factors_for(case, model) or ("", None))[1]
            if factors is None:
                raise InputError("this case has no partial factors", "Give a file with --factors.")
            for name, state in model.limit_states.items():
                # A mode that the set leaves out is held to its safety factor, not to nothing.
                least = 1.0 if name in factors.factors else model.required_safety_factor(name)
                reserve = state.check(model, factors.of(model, name)).ratio - least
                reserves[name] = min(reserve, reserves.get(name, math.inf))
        return reserves


@hookimpl
def bohatei_design_rule() -> type[DesignRule]:
    return PartialFactor
