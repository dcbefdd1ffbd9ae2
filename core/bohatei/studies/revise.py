"""Revising partial factors for a new target or variability, and estimating a model's error."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from bohatei.errors import InputError, did_you_mean, in_source, under_key
from bohatei.families.structure import StructureType
from bohatei.input import parse_number, read_sheet, structure
from bohatei.input.structuring import fields_by_name
from bohatei.model.factor_set import Factor, TypeFactors, load_factor_set, partial_factor
from bohatei.registry import registry
from bohatei.report import Block, Fact, Facts, Figure, Result, Say, unserialised
from bohatei.settings import setting
from bohatei.studies.calibration import FactorTable
from bohatei.text import Text

LARGE_REVISION = 0.5
"""In βT; beyond it the sensitivities of the calibration no longer hold."""


def revise_factors(
    path: str | os.PathLike[str] | None = None,
    *,
    beta_target: float | None = None,
    changes: Mapping[str, Any] | None = None,
) -> FactorTable:
    """A factor set (by default the installed types' own) revised by eq. 17.

    `changes` holds `VARIABLE.bias` or `VARIABLE.cov`, with `TYPE.` in front for one type only.
    """
    classes = (registry().get(StructureType, name) for name in registry().names(StructureType))
    paths = [Path(path)] if path else dict.fromkeys(c.factor_set for c in classes if c.factor_set)
    types = {kind: t for each in paths for kind, t in load_factor_set(each).types.items()}
    unused, known, warnings = set(changes or ()), set(), []

    def revised(kind: str, name: str, factor: Factor, beta: float | None) -> Factor:
        if factor.alpha is None or beta is None:
            return factor
        new = {}
        for moment in ("bias", "cov"):
            for key in (f"{name}.{moment}", f"{kind}.{name}.{moment}"):
                known.add(key)
                if changes and key in changes:
                    unused.discard(key)
                    with under_key(key):
                        new[moment] = parse_number(changes[key])
        if not new and beta_target is None:
            return factor
        with under_key(f"{kind}.{name}"):
            changed = attrs.evolve(factor, **new)
            return attrs.evolve(
                changed, gamma=partial_factor(factor.alpha, beta, changed.bias, changed.cov)
            )

    for kind, old in types.items():
        if beta_target is not None and old.beta_target is None:
            raise InputError(
                "missing", "Eq. 17 needs it and each alpha.", f"types.{kind}.beta_target"
            )
        beta = old.beta_target if beta_target is None else beta_target
        if abs((beta or 0) - (old.beta_target or 0)) > LARGE_REVISION:
            warnings.append(
                Text(
                    f"{kind}: βT moves so far that the sensitivities change; calibrate again.",
                    f"{kind}: βT の変更が大きく感度係数が変わります。再計算してください。",
                )
            )
        factors = {
            m: {n: revised(kind, n, f, beta) for n, f in old.entries(m).items()}
            for m in old.factors
        }
        system = old.system_beta_target if beta_target is None else None
        types[kind] = TypeFactors(system_beta_target=system, beta_target=beta, factors=factors)
    for key in unused:
        raise InputError("no factor can be revised by it", did_you_mean(key, known), key)
    return FactorTable(types=types, warnings=tuple(warnings))


@attrs.frozen(kw_only=True)
class Measurement:
    name: str = setting("Name of the test.", "", ja="名称")
    measured: float = setting("Measured force.", above=1e-9, at_most=1e12, ja="実験値")
    calculated: float = setting(
        "Calculated force, in the same unit.", above=1e-9, at_most=1e12, ja="計算値"
    )
    weight: float = setting("Relative weight.", 1.0, above=0, at_most=1e12, ja="重み")


@attrs.frozen
class ModelError(Result):
    """Of measured over calculated, with standard errors for a normal ratio."""

    count: int
    bias: float
    cov: float
    bias_error: float
    cov_error: float
    warnings: tuple[str, ...] = ()
    tests: tuple[Measurement, ...] = unserialised(())

    def title(self) -> str:
        return Text("Error of a model", "算定式の推定精度")

    def details(self) -> Iterable[Block]:
        def draw(figure: Any, say: Say) -> None:
            axes, calculated = figure.subplots(), [test.calculated for test in self.tests]
            ends = np.array([0, 1.1 * max(calculated)])
            axes.plot(calculated, [test.measured for test in self.tests], "o")
            axes.plot(ends, ends, "k:", label="1 : 1")
            axes.plot(ends, self.bias * ends, "C0", label=f"B = {self.bias:.3f}")
            band = (self.bias * (1 + side * self.cov) * ends for side in (-1, 1))
            axes.fill_between(ends, *band, alpha=0.15, label="± 1 σ")
            axes.set_xlabel(say(Text("calculated", "計算値")))
            axes.set_ylabel(say(Text("measured", "実験値")))
            axes.legend()

        yield Figure("model-error", Text("Measured against calculated", "実験値と計算値"), draw)

    def summary(self) -> Iterable[Block]:
        facts = [
            Fact(Text("measurements", "データ数"), self.count),
            Fact(Text("bias B", "平均値の偏り B"), self.bias, f"± {self.bias_error:.3f}", ".3f"),
            Fact(Text("CoV V", "変動係数 V"), self.cov, f"± {self.cov_error:.3f}", ".3f"),
        ]
        yield Facts(Text("Measured over calculated", "実験値 / 計算値"), facts)


def model_error(path: str | os.PathLike[str]) -> ModelError:
    """Bias and CoV from a table of `measured` and `calculated` (Yoshioka and Nagao 2005, §3.2)."""
    sheet = read_sheet(Path(path), fields_by_name(Measurement), only_expected=True)
    tests = []
    for row in sheet.rows:
        with in_source(sheet.place(row)):
            cells = dict(row.cells)
            units = {
                cells[k].partition(" ")[2]
                for k in cells
                if k not in ("name", "名称", "weight", "重み")
            }
            if len(units) == 1:  # a unit that both share cancels
                cells = {key: cell.partition(" ")[0] for key, cell in cells.items()}
            tests.append(structure(Measurement, cells))
    if len(tests) < 3:
        raise InputError(f"{len(tests)} rows are too few", "Give 3 or more.", source=sheet.source)
    ratios = np.array([test.measured / test.calculated for test in tests])
    weights = np.array([test.weight for test in tests])
    bias = float(np.average(ratios, weights=weights))
    cov = math.sqrt(np.cov(ratios, aweights=weights)) / bias
    n = float(weights.sum() ** 2 / (weights @ weights))
    errors = bias * cov / math.sqrt(n), cov * math.sqrt((0.5 + cov**2) / n)
    return ModelError(len(tests), bias, cov, *errors, sheet.warnings, tuple(tests))
