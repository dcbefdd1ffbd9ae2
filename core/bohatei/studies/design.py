"""The least section that meets a design rule."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import Any

import attrs

from bohatei.errors import BohateiError, InputError, in_source
from bohatei.families.design import DesignRule
from bohatei.families.methods import SystemMethod
from bohatei.input import Source
from bohatei.input.cases import FailedCase, load_cases
from bohatei.model.case import Case
from bohatei.registry import registry
from bohatei.run import Run
from bohatei.settings import input_fields
from bohatei.studies.assess import assess_case
from bohatei.studies.assessment import Assessment, worst_first
from bohatei.studies.assessment_view import Assessments
from bohatei.studies.batch import each_case
from bohatei.studies.methods import DEFAULT_METHOD, DEFAULT_SYSTEM, Methods, choose
from bohatei.text import Text

DEFAULT_RULE, DEFAULT_STEP = "safety-factor", 0.1
SAME_WEIGHT = 1.01
"""An option, such as a footing, has to save more than 1 % of the weight."""


class NoSizeError(BohateiError):
    """No section in the design range meets the rule."""


def design(
    source: Source | Case,
    *,
    rule: str | DesignRule = DEFAULT_RULE,
    target: float | None = None,
    step: float = DEFAULT_STEP,
    method: Methods = DEFAULT_METHOD,
    system: str | SystemMethod = DEFAULT_SYSTEM,
    cov: float | None = None,
    samples: int | None = None,
    overrides: Mapping[str, Any] | None = None,
    run: Run | None = None,
) -> Assessments:
    """Size each case by a rule, in multiples of `step` metres, and assess the result."""
    if not 0.001 <= step <= 10:
        raise InputError(f"{step:g} is out of range", "Give 0.001 to 10 m.", "step")
    choose(method, system, {}, cov=cov, samples=samples)
    keys = _keys_of(rule)
    if target is not None and "target" not in keys:
        raise InputError("this rule would ignore it", "Use --rule target-beta.", "--target")
    flags = {"cov": cov, "samples": samples}
    task = functools.partial(_design_case, rule, target, step, method, system, flags)
    cases = load_cases(source, overrides, unsized=True)
    run = run or Run()
    results, interrupted = each_case(task, cases, run, "Designing")
    return Assessments(tuple(results), interrupted, run.seed)


def _keys_of(rule: str | DesignRule) -> set[str]:
    fields = input_fields(registry().get(DesignRule, rule)) if isinstance(rule, str) else []
    return {field.name for field in fields}


def sized_by(rule: DesignRule, case: Case, step: float, run: Run) -> Case:
    """The least size, with the least of the structure's options that costs no weight."""
    *lesser, greatest = case.design_options()[: None if rule.varies_options else 1]
    size = rule.least_size(greatest, step, run)
    if size is None:
        most = case.structure.design_range()[1]
        reserves = rule.reserves(greatest.sized(most), run)
        worst = min(reserves, key=lambda name: worst_first(reserves[name]))
        raise NoSizeError(
            f"No {case.dimension} up to {most:g} m meets the rule {rule.name}: {worst} falls "
            "short. Change the section or the ground, or lower the target."
        )
    chosen = greatest.sized(size)
    lightest = chosen.models()[0].weight() if lesser else 0.0
    for option in reversed(lesser):
        size = rule.least_size(option.sized(chosen.size), step, run)
        if (
            size is None
            or (weight := option.sized(size).models()[0].weight()) > SAME_WEIGHT * lightest
        ):
            break
        chosen, lightest = option.sized(size), min(weight, lightest)
    return chosen


def _design_case(
    choice: str | DesignRule,
    target: float | None,
    step: float,
    method: Methods,
    system: str | SystemMethod,
    flags: Mapping[str, float | None],
    case: Case,
    run: Run,
) -> Assessment | FailedCase:
    with in_source(case.source):
        rule = case.plugin(DesignRule, choice, **({} if target is None else {"target": target}))
        first, *_, joiner = choose(method, system, case.settings, **flags)
        rule = rule.using(first, joiner)
        try:
            sized = sized_by(rule, case, step, run)
        except NoSizeError as error:
            return FailedCase(case.name, str(error))
        result = assess_case(sized, run, method, system, **flags)
        smaller = max(sized.size - step, sized.structure.design_range()[0])
        reserves = rule.reserves(sized.sized(smaller), run)
        explanation = rule.explain(sized, run)
    governing = min(reserves, key=lambda name: worst_first(reserves[name]))
    if explanation is None and reserves[governing] >= 0:
        governing = Text("least size", "最小寸法")
    governing = result.governing_mode if governing == "system" else governing
    label = result.modes[governing].label if governing in result.modes else governing
    size = f"{sized.dimension} {sized.size:g} m"
    verdict = Text(
        f"Design by {rule.name}: {size}, footing {result.footing:g} m; {governing} governs.",
        f"{rule.label().ja}による設計: {size}、フーチング {result.footing:g} m"
        f"（{getattr(label, 'ja', label)}で決定）。",
    )
    chosen = {"rule": rule.name, "step": step, "governing": governing, "verdict": verdict}
    guidance = {str(fact.label): fact.value for fact in sized.structure.guidance()}
    more = {"settings": rule, "guidance": guidance, "explanation": explanation}
    return attrs.evolve(result, design=chosen | more)
