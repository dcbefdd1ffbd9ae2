"""Calibrated and revised factor sets as results. The JSON of either is a factor set."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import attrs

from bohatei.families.limit_state import LimitState
from bohatei.families.structure import StructureType
from bohatei.model.case import Case
from bohatei.model.factor_set import TypeFactors
from bohatei.registry import plugin_label
from bohatei.report import Block, Column, Paragraph, Result, Table
from bohatei.report.blocks import Cell
from bohatei.studies.calibration_figures import calibration_figures
from bohatei.text import Text

FEW_CASES = 10


@attrs.frozen
class Designed:
    case: Case
    beta: float
    weight: float
    warnings: tuple[str, ...]


@attrs.frozen(kw_only=True)
class TypeStatistics:
    """System β under the old rule (before) and under the new factors (after)."""

    cases: int
    pooled_with: tuple[str, ...]
    mean_before: float
    sd_before: float
    mean_after: float
    sd_after: float
    weight_ratio: float
    optimum_beta_target: float
    misfit: tuple[tuple[float, float], ...]
    """(βT, mean squared error of Pf by eq. 22)."""
    beta_before: tuple[float, ...]
    beta_after: tuple[float, ...]


@attrs.frozen(kw_only=True)
class FactorTable(Result):
    types: Mapping[str, TypeFactors]
    warnings: tuple[str, ...] = ()

    def title(self) -> str:
        return Text("Partial factors", "部分係数")

    def rows(self) -> Iterable[Mapping[str, Cell]]:
        for kind, factors in self.types.items():
            for mode in factors.factors:
                for name, factor in factors.entries(mode).items():
                    yield {"type": kind, "mode": mode, "variable": name, **attrs.asdict(factor)}

    def summary(self) -> Iterable[Block]:
        gammas = {(r["mode"], r["variable"], r["type"]): r["gamma"] for r in self.rows()}
        columns = [Column(Text("mode", "破壊モード")), Column(Text("factor", "係数"))]
        columns += [Column(plugin_label(StructureType, kind), format=".2f") for kind in self.types]
        rows: list[list[Cell]] = [["", "βT", *(t.beta_target for t in self.types.values())]]
        for mode, name in dict.fromkeys(key[:2] for key in gammas):
            rows.append(
                [
                    plugin_label(LimitState, str(mode)),
                    name,
                    *(gammas.get((mode, name, kind)) for kind in self.types),
                ]
            )
        yield Table(Text("Partial factors γ", "部分係数 γ"), columns, rows)


@attrs.frozen(kw_only=True)
class Calibration(FactorTable):
    statistics: Mapping[str, TypeStatistics]
    conditional_on: tuple[str, ...]
    failures: tuple[str, ...]
    """Cases that were left out, each with the reason."""

    def summary(self) -> Iterable[Block]:
        headers = (
            ("target", "目標"),
            ("best βT", "最適 βT"),
            ("mean before", "平均（前）"),
            ("sd before", "標準偏差（前）"),
            ("mean after", "平均（後）"),
            ("sd after", "標準偏差（後）"),
            ("weight ratio", "重量比"),
        )
        columns = [Column(Text("type", "構造形式")), Column(Text("cases", "ケース数"))]
        columns += [Column(Text(*header), format=".2f") for header in headers]
        rows: list[list[Cell]] = []
        for kind, s in self.statistics.items():
            targets = (self.types[kind].system_beta_target, s.optimum_beta_target)
            scatter = (s.mean_before, s.sd_before, s.mean_after, s.sd_after)
            rows.append(
                [plugin_label(StructureType, kind), s.cases, *targets, *scatter, s.weight_ratio]
            )
        yield Table(Text("System β", "システム信頼性指標"), columns, rows)
        yield from map(Paragraph, self.conditional_on)
        yield from FactorTable.summary(self)

    def details(self) -> Iterable[Block]:
        return calibration_figures(self)

    def cautions(self) -> Sequence[str]:
        few = (
            Text(
                f"{kind}: {s.cases} cases are too few to stand for a whole type.",
                f"{kind}: {s.cases} ケースでは構造形式を代表するには不十分です。",
            )
            for kind, s in self.statistics.items()
            if s.cases < FEW_CASES
        )
        return [*self.failures, *few, *self.warnings]

    def trusted(self) -> bool:
        return not self.failures
