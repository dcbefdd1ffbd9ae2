"""Level 2 or 3: the system, or each mode, reaches a target β."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import ClassVar, Self

import attrs

from bohatei import (
    Case,
    DesignRule,
    InputError,
    ReliabilityMethod,
    Run,
    SystemMethod,
    did_you_mean,
    factors_for,
    hookimpl,
    setting,
)
from bohatei.studies.assess import system_of
from bohatei.studies.methods import DEFAULT_METHOD, DEFAULT_SYSTEM


@attrs.frozen(kw_only=True)
class TargetBeta(DesignRule):
    """Level 2 or 3: the system, or each mode, reaches a target β."""

    name: ClassVar[str] = "target-beta"
    ja: ClassVar[str] = "目標信頼性指標"

    target: float | None = setting(
        "The β to reach; by default that of the case's factor set.", None, at_least=-3, at_most=10
    )
    each_mode: bool = setting("Hold each mode to the target, in place of the system.", False)
    modes: tuple[str, ...] = setting("Hold only these modes to it.", ())
    method: ReliabilityMethod | None = attrs.field(default=None, init=False)
    system: SystemMethod | None = attrs.field(default=None, init=False)

    def using(self, method: ReliabilityMethod, system: SystemMethod) -> Self:
        rule = attrs.evolve(self)
        object.__setattr__(rule, "method", method)
        object.__setattr__(rule, "system", system)
        return rule

    def reserves(self, case: Case, run: Run) -> Mapping[str, float]:
        method = self.method or case.plugin(ReliabilityMethod, DEFAULT_METHOD)
        by_mode = self.each_mode or bool(self.modes)
        reserves: dict[str, float] = {}
        for model in case.models():
            for name in set(self.modes) - model.limit_states.keys():
                remedy = did_you_mean(name, model.limit_states)
                raise InputError(f"no mode '{name}'", remedy, f"{self.name}.modes")
            target = self.target
            if target is None and (found := factors_for(case, model)):
                target = found[1].beta_target if by_mode else found[1].system_beta_target
            if target is None:
                raise InputError(
                    "missing", "Give the β to reach with --target.", f"{self.name}.target"
                )
            problem = model.problem(self.modes or (None if by_mode else model.system_modes))
            # The same random numbers at every size keep a sampled β smooth.
            modes = {n: method.estimate(problem.only(n), run.branch(n)) for n in problem.margins}
            betas = {name: estimate.beta for name, estimate in modes.items()}
            if not by_mode:
                system = self.system or case.plugin(SystemMethod, DEFAULT_SYSTEM)
                betas = {"system": system_of(problem, modes, system, run).beta}
            for name, beta in betas.items():
                reserve = -math.inf if math.isnan(beta) else beta - target
                reserves[name] = min(reserve, reserves.get(name, math.inf))
        return reserves


@hookimpl
def bohatei_design_rule() -> type[DesignRule]:
    return TargetBeta
