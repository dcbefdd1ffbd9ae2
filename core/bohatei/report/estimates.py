"""Estimates side by side."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from bohatei.report.blocks import Block, Column, Notes, Table
from bohatei.text import Text

if TYPE_CHECKING:
    from bohatei.probability import Estimate


def estimate_table(estimates: Sequence[Estimate]) -> Iterator[Block]:
    columns = [
        Column(Text("method", "手法")),
        Column("β", format=".3f"),
        Column("Pf", format=".3e"),
        Column(Text("95 % interval", "95 % 信頼区間")),
        Column("CoV", format=".3f"),
        Column(Text("evaluations", "評価回数"), format=",d"),
        Column(Text("status", "状態")),
    ]
    yield Table(
        "",
        columns,
        [
            [e.method, e.beta, e.pf, interval, e.cov, e.evaluations, e.status.label]
            for e in estimates
            for interval in ["{:.2e} – {:.2e}".format(*e.interval) if e.interval else None]
        ],
    )
    yield Notes(Text("What was done", "計算の経過"), [note for e in estimates for note in e.notes])
