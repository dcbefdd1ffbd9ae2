"""The probability of failure of any limit state."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import attrs

from bohatei.errors import InputError, in_source, under_key
from bohatei.input import Source, load_document, structure
from bohatei.probability import (
    Correlation,
    Distribution,
    Estimate,
    Problem,
    RandomVector,
    parse_expression,
)
from bohatei.report import Block, Column, Result, Table, Verdict
from bohatei.report.blocks import format_cell
from bohatei.report.estimates import convergence, estimate_table
from bohatei.report.serialise import plain_fields
from bohatei.run import Run
from bohatei.settings import setting
from bohatei.studies.methods import Methods, choose, disagreements, method_tables, unused_tables
from bohatei.text import Text, joined

DEFAULT_SOLVER = "auto"
VARIABLES_SHOWN = 10


@attrs.frozen(kw_only=True)
class ProblemFile:
    name: str = setting("Name.", "")
    limit_state: str | Mapping[str, str] = setting(
        "An expression that is below zero in failure, or a table of several in series."
    )
    variables: Mapping[str, Distribution] = setting("A distribution or a number for each name.")
    correlations: tuple[Correlation, ...] = setting("Correlations between variables.", ())

    def problem(self) -> Problem:
        texts = {"": self.limit_state} if isinstance(self.limit_state, str) else self.limit_state
        if not texts:
            raise InputError("it is empty", "Give an expression.", "limit_state")
        margins = {}
        for name, text in texts.items():
            with under_key(f"limit_state.{name}".rstrip(".")):
                margins[name or "limit_state"] = parse_expression(text, self.variables)
        return Problem(RandomVector(self.variables, self.correlations), margins)


@attrs.frozen
class Solution(Result):
    """The first method's estimate, and those of any others beside it."""

    estimate: Estimate
    comparisons: tuple[Estimate, ...]
    warnings: tuple[str, ...]

    @property
    def pf(self) -> float:
        return self.estimate.pf

    @property
    def beta(self) -> float:
        return self.estimate.beta

    def to_plain(self) -> dict[str, Any]:
        more = {"history": self.estimate.history, "comparisons": self.comparisons}
        return plain_fields(self.estimate) | more | {"warnings": self.warnings}

    def title(self) -> str:
        return Text("Probability of failure", "破壊確率")

    def summary(self) -> Iterable[Block]:
        numbers = f"Pf = {format_cell(self.pf, '.3e')}, β = {format_cell(self.beta, '.3f')}"
        yield Verdict(
            joined(numbers, f" ({self.estimate.method}, ", self.estimate.status.label, ")"),
            "neutral" if self.trusted() else "doubtful",
        )
        yield from estimate_table([self.estimate, *self.comparisons])
        alpha, point = self.estimate.alpha, self.estimate.design_point
        ranked = sorted(alpha, key=lambda name: -abs(alpha[name]))[:VARIABLES_SHOWN]
        columns = [Column(Text("variable", "確率変数")), Column("α", format="+.3f")]
        columns.append(Column(Text("design point", "設計点")))
        yield Table("", columns, [(name, alpha[name], point.get(name)) for name in ranked])

    def details(self) -> Iterable[Block]:
        return convergence([self.estimate, *self.comparisons])

    def trusted(self) -> bool:
        agree = not any(self.estimate.disagrees_with(other) for other in self.comparisons)
        return agree and self.estimate.status.trusted


def load_problem(source: Source) -> Problem:
    """The problem in a file or dict."""
    data, name = load_document(source)
    method_tables(data)
    with in_source(name):
        return structure(ProblemFile, data).problem()


def solve(
    source: Source | Problem,
    *,
    method: Methods = DEFAULT_SOLVER,
    cov: float | None = None,
    samples: int | None = None,
    overrides: Mapping[str, Any] | None = None,
    run: Run | None = None,
) -> Solution:
    """Solve a problem file, a dict with the same keys, or a Problem."""
    data, name = load_document({} if isinstance(source, Problem) else source, overrides)
    with in_source(name):
        tables = method_tables(data)
        if isinstance(source, Problem) and data:
            raise InputError("a Problem takes only a method's settings", "", next(iter(data)))
        problem = source if isinstance(source, Problem) else load_problem(data)
        methods = choose(method, None, tables, cov=cov, samples=samples)
    estimates = [each.estimate(problem, run or Run()) for each in methods]
    warnings = [warning for estimate in estimates for warning in estimate.warnings]
    warnings += disagreements("Pf", estimates) + (unused_tables(tables, methods) if tables else [])
    return Solution(estimates[0], tuple(estimates[1:]), tuple(warnings))
