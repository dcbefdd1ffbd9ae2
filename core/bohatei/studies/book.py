"""The calculation book: what a checker needs to follow an assessment of any structure type."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import attrs

from bohatei.model import Factors, Loads, Resultant, Variable
from bohatei.model.loaded import Model
from bohatei.report import Block, Column, Fact, Facts, Formula, Heading, Paragraph, Table, plain
from bohatei.report.blocks import Cell, format_cell
from bohatei.report.estimates import convergence, estimate_table
from bohatei.report.result import flattened
from bohatei.settings import input_fields, key_of, label_of
from bohatei.studies import book_figures
from bohatei.studies.assessment import Assessment, LoadCase, Mode, SituationResult
from bohatei.studies.checks import Checked
from bohatei.text import Text, joined

VARIABLE = Column(Text("variable", "確率変数"))
_EMPTY: tuple[Any, ...] = (None, [], {}, "")
CHARACTERISTIC = Column(Text("characteristic", "特性値"))


def chapters(cases: Sequence[Assessment]) -> Iterator[Block]:
    """One case in full; of a table, the overview."""
    if len(cases) != 1:
        yield from [book_figures.overview(cases)] if cases else ()
        return
    (case,) = cases
    yield Heading(Text("Inputs", "設計条件"))
    yield from _inputs(case)
    yield Heading(Text("Section", "断面"))
    yield book_figures.section(case.governing, "section")
    yield _parts(case.governing.model)
    yield from case.case.structure.report_blocks(case.governing.model)
    required = _safety_factors(c for c in (*case.checks, *case.other_checks) if not c.situation)
    for number, load in enumerate(case.load_cases):
        yield from _load_case(load, required, f"-{number + 1}" if number else "")
    for number, result in enumerate(case.situations, 1):
        for load in result.assessment.load_cases:
            yield from _situation(result, load, case.variables)
        yield book_figures.section(result.assessment.governing, f"section-situation-{number}")
    if case.case.dimension in attrs.fields_dict(type(case.case.structure)):
        yield Heading(Text("Effect of size", "寸法の影響"))
        yield book_figures.beta_against_size(case)
    for mode, key in case.case.mode_dimensions().items():
        yield from [book_figures.beta_against_size(case, key)] if mode in case.modes else ()
    if case.design and (explanation := case.design["explanation"]):
        yield from explanation.details()
    yield Heading(Text("Plugins used", "使用プラグイン"))
    rows = [
        [p.kind, p.name, "" if p is case.case.structure else _listed(plain(p))]
        for p in _plugins(case)
    ]
    headers = (Text("kind", "種別"), Text("name", "名称"), Text("settings", "設定"))
    yield Table("", [Column(header) for header in headers], rows)


def sources(cases: Sequence[Assessment]) -> list[str]:
    return list(dict.fromkeys(s for case in cases for p in _plugins(case) for s in p.sources))


def _plugins(case: Assessment) -> list[Any]:
    model, rule = case.governing.model, case.design["settings"] if case.design else None
    used = (case.case.structure, model.wave_force_model, *model.limit_states.values(), rule)
    return [plugin for plugin in (*used, *case.methods) if plugin]


def _listed(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{k} = {_listed(v)}" for k, v in value.items() if v not in _EMPTY)
    if isinstance(value, list):
        return f"[{'; '.join(map(_listed, value))}]"
    return f"{value:g}" if isinstance(value, float) else str(value)


def _inputs(case: Assessment) -> Iterator[Block]:
    structure, facts, nested = case.case.structure, [], []
    for field in input_fields(type(structure)):
        value = plain(case.case.alternatives.get(field.name, getattr(structure, field.name)))
        assumed = field.name not in case.case.data
        if isinstance(value, list) and value and isinstance(value[0], Mapping):
            nested.append(Table("", [Column(label_of(field))], [[_listed(v)] for v in value]))
        elif value not in _EMPTY:
            shown = _listed(value) if isinstance(value, list | Mapping) else value
            facts.append(Fact(label_of(field), shown, key_of(field).unit, "g", assumed))
    yield Facts("", facts)
    yield from nested


def _parts(model: Model) -> Table:
    values, section = model.characteristic_values(), model.section
    names = {v.name: _name(v) for v in model.variables}
    level = section.water_level
    return Table(
        Text("Parts", "部材"),
        [
            Column(Text("part", "部材")),
            Column(Text("material", "材料")),
            Column(Text("unit weight", "単位体積重量"), "kN/m³"),
            Column(Text("area", "断面積"), "m²", ".3f"),
            Column(Text("under water", "水中部"), "m²", ".3f"),
            Column(Text("centroid x", "図心 x"), "m", ".3f"),
            Column(Text("centroid level", "図心高"), "m", ".3f"),
        ],
        [
            [p.name, names.get(p.material, p.material), values.get(p.material), p.area, wet, x, y]
            for p in section.parts
            for wet, (x, y) in [(None if level is None else p.below(level).area, p.centroid)]
        ],
    )


def _safety_factors(checks: Iterable[Checked]) -> dict[str, float]:
    """The required ones, by mode."""
    return {check.mode: check.required for check in checks if check.criterion == "safety_factor"}


def _load_case(load: LoadCase, required: Mapping[str, float], suffix: str) -> Iterator[Block]:
    label = load.model.label
    yield Heading(joined(Text("Loads and checks", "荷重と照査"), " ", label))
    yield from _statics(load, required)
    yield Heading(joined(Text("Reliability", "信頼性解析"), " ", label))
    yield _distributions(load.model.variables)
    for name, mode in load.modes.items():
        estimate = mode.estimate
        yield Heading(mode.label, 2)
        if mode.convention:
            yield Paragraph(conventions(mode))
        yield from estimate_table([estimate, *mode.comparisons])
        yield Table(
            "",
            [VARIABLE, Column("α", format="+.3f"), Column(Text("design point", "設計点"))],
            [
                [_name(v), alpha, estimate.design_point.get(v.name)]
                for v in load.model.variables
                if abs(alpha := estimate.alpha.get(v.name, 0.0)) >= 0.0005
            ],
        )
        yield from convergence([estimate, *mode.comparisons], f"convergence-{name}{suffix}")
    system = load.system
    yield Heading(joined(Text("Series system", "直列システム"), f" ({system.method})"), 2)
    facts = [
        Fact(Text("Pf, lower bound", "Pf 下限値"), system.pf_lower, format=".3e"),
        Fact(Text("Pf, upper bound", "Pf 上限値"), system.pf_upper, format=".3e"),
        Fact("Pf", system.pf, format=".3e"),
        Fact("β", system.beta, format=".3f"),
    ]
    yield Facts("", facts)
    labels = {name: load.modes[name].label for name in system.correlations}
    yield Table(
        Text("Correlation between modes", "モード間の相関係数"),
        [Column(""), *(Column(label, format=".3f") for label in labels.values())],
        [[labels[a], *(system.correlations[a].get(b) for b in labels)] for a in labels],
    )


def _situation(
    result: SituationResult, load: LoadCase, shown: Sequence[Variable]
) -> Iterator[Block]:
    yield Heading(joined(Text("Situation: ", "設計状態: "), result.name, " ", load.model.label))
    yield Facts("", [Fact(key, value) for key, value in flattened(result.situation.set).items()])
    yield from load.model.structure.report_blocks(load.model)
    yield from _statics(load, _safety_factors(result.checks))
    estimates = [attrs.evolve(m.estimate, method=m.label) for m in load.modes.values()]
    yield Heading(Text("Reliability", "信頼性解析"), 2)
    before = {(v.name, v.distribution) for v in shown}
    yield _distributions(
        [v for v in load.model.variables if (v.name, v.distribution) not in before]
    )
    yield from estimate_table(estimates, Text("mode", "破壊モード"))
    yield from (Paragraph(conventions(mode)) for mode in load.modes.values() if mode.convention)
    yield Paragraph(load.model.structure.condition(load.model.action))


def _statics(load: LoadCase, required: Mapping[str, float]) -> Iterator[Block]:
    model = load.model
    if model.loads:
        yield from _waves(model, model.loads)
    yield _forces(model, Factors(), Text("Forces at characteristic values", "作用力（特性値）"))
    yield Paragraph(
        Text(
            "V acts downwards, a behind the toe (the edge of overturning); "
            "H acts y above the base.",
            "V は下向きを正とし、a は端趾（転倒の支点）からの距離、y は底面からの高さです。",
        )
    )
    for name, mode in load.modes.items():
        yield Heading(mode.label, 2)
        yield from _checks(model, mode, required.get(name, model.required_safety_factor(name)))


def _waves(model: Model, loads: Loads) -> Iterator[Block]:
    wave = model.wave
    assert wave is not None
    facts = [
        Fact(Text("design wave height", "設計波高"), wave.height, "m"),
        Fact(Text("period", "周期"), wave.period, "s"),
        Fact(Text("wavelength", "波長"), loads.wavelength, "m", ".2f"),
        Fact(Text("water level", "潮位"), wave.water_level, "m"),
        *(Fact(key, value, format=".5g") for key, value in loads.coefficients.items()),
    ]
    title = Text("Wave coefficients (lengths m, pressures kPa)", "波圧の諸係数（長さ m、圧力 kPa）")
    yield Facts(joined(title, " ", loads.phase), facts)


def _forces(model: Model, factors: Factors, title: str) -> Table:
    forces = model.forces(factors.design_values(model.variables))
    rows: list[list[Cell]] = []
    for force in forces:
        rows.append([force.name])
        for size, arm in ((force.vertical, force.arm), (force.horizontal, force.height)):
            rows[-1] += [float(size), float(arm), float(size * arm)] if size else [None] * 3
    H, V, overturning, resisting = map(float, attrs.astuple(Resultant.of(forces)))
    rows.append([Text("Σ total", "Σ 合計"), V, None, resisting, H, None, overturning])
    columns = [Column(Text("force", "作用"))]
    for size_, arm_ in ("Va", "Hy"):
        columns += [Column(size_, "kN/m", ".1f"), Column(arm_, "m", ".3f")]
        columns.append(Column(f"{size_}·{arm_}", "kN·m/m", ".1f"))
    return Table(title, columns, rows)


def _checks(model: Model, mode: Mode, required: float) -> Iterator[Block]:
    check = mode.check
    working = check.working or f"{check.resistance:.5g} / {check.load:.5g}"
    yield Formula(
        Text("Safety factor", "安全率"),
        f"F = {check.formula or 'R / S'}",
        joined(f"{working}  →  F = ", judged(check.ratio, required)),
    )
    for_people = {key: (key, value) for key, value in check.details.items()}  # with their Japanese
    details = flattened(plain(check.details)).items()
    yield Facts("", [Fact(*for_people.get(key, (key, value))) for key, value in details])
    if not (mode.factors and mode.level_1):
        return
    factors, check = mode.factors, mode.level_1
    rows: list[list[Cell]] = [
        [_name(v), v.characteristic, gamma, gamma * v.characteristic]
        for v in model.variables
        if (gamma := factors.on(v)) != 1
    ]
    for key, gamma in factors.values.items():
        if not any(key in (*v.factor_names, *v.grades) for v in model.variables):
            rows.append([key, None, gamma, None])
    columns = [VARIABLE, CHARACTERISTIC, Column("γ"), Column(Text("design value", "設計用値"))]
    yield Table(Text("Partial factors", "部分係数"), columns, rows)
    outer = f"; γR / γS = {factors.on_resistance:.4g} / {factors.on_load:.4g}"
    yield Formula(
        Text("Level 1, at design values", "レベル1（設計用値）"),
        check.working + (outer if factors.on_resistance != factors.on_load else ""),
        joined(f"Rd / Sd = {check.resistance:.5g} / {check.load:.5g} = ", judged(check.ratio, 1)),
    )


def conventions(mode: Mode) -> Text:
    """The mode's β under its own convention, and under each of the others."""
    lines = [joined(mode.label, f": β = {format_cell(mode.beta, '.2f')}, ", mode.convention)]
    for convention, estimate in mode.other_conventions.items():
        beta = format_cell(estimate.beta if estimate.status.trusted else None, ".2f")
        lines.append(joined(Text(f"It would be {beta} ", f"参考: β = {beta}, "), convention))
    return joined(*(joined(line, Text(". ", "。")) for line in lines))


def judged(ratio: float, required: float) -> Text:
    if ratio >= required:
        return joined(f"{ratio:.3f} ≥ {required:g} ", Text("(met)", "（満足）"))
    return joined(f"{ratio:.3f} < {required:g} ", Text("(not met)", "（不満足）"))


def _distributions(variables: Sequence[Variable]) -> Table:
    return Table(
        Text("Distributions", "確率分布"),
        [
            VARIABLE,
            Column(Text("unit", "単位")),
            CHARACTERISTIC,
            Column(Text("distribution", "分布形")),
            Column(Text("mean", "平均値")),
            Column(Text("sd", "標準偏差")),
            Column(Text("assumed", "仮定")),
        ],
        [
            [_name(v), v.unit, v.characteristic, d.family, d.mean, d.sd, v.assumed]
            for v in variables
            if (d := v.distribution)
        ],
    )


def _name(variable: Variable) -> Text:
    return Text(variable.name, variable.ja)
