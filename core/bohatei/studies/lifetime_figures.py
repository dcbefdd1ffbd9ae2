"""The pictures of a lifetime."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from bohatei.report import Block, Figure
from bohatei.text import Text

if TYPE_CHECKING:
    from bohatei.studies.lifetime import Lifetime


def figures(result: Lifetime) -> Iterator[Block]:
    years, year = range(1, result.years + 1), Text("year", "年")

    def history(figure: Any, say: Any) -> None:
        above, below = figure.subplots(2, sharex=True)
        heights, damage = zip(*result.sample_life, strict=True)
        above.bar(years, heights)
        above.set_ylabel("H1/3 (m)")
        below.step(years, damage, where="post", label=say(Text("one life", "標本の例")))
        below.plot(years, result.mean_by_year, label=say(Text("mean", "期待値")))
        below.set(xlabel=say(year), ylabel=say(result.quantity))
        below.legend()

    def distribution(figure: Any, say: Any) -> None:
        left, right = figure.subplots(1, 2)
        if result.exceedance_curve:
            left.semilogy(*zip(*result.exceedance_curve, strict=True))
        left.axvline(result.allowable, color="grey", linestyle="--")
        left.set(xlabel=say(result.quantity), ylabel=say(Text("exceedance", "超過確率")))
        right.plot(*zip(*result.convergence, strict=True), marker="o")
        right.axhspan(*result.intervals["mean"], color="grey", alpha=0.2)
        right.set(xlabel=say(Text("lives", "試行回数")), ylabel=say(Text("mean", "期待値")))

    yield Figure("history", Text("Damage by year", "被災の履歴"), history, (6.8, 4.2))
    title = Text("Distribution of damage, and convergence of its mean", "被災の分布と期待値の収束")
    yield Figure("distribution", title, distribution)
