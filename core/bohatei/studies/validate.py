"""Recomputing the published values that we claim."""

from __future__ import annotations

import inspect
from collections.abc import Iterable, Iterator, Mapping, Sequence

import attrs

from bohatei.families.validation import Comparison, Validation
from bohatei.registry import plugin, registry
from bohatei.report import Block, Column, Notes, Result, Table, Verbatim, Verdict
from bohatei.report.blocks import Cell
from bohatei.run import Run
from bohatei.text import Text

_HEADERS = (
    Text("quantity", "項目"),
    Text("ours", "計算値"),
    Text("published", "公表値"),
    Text("difference", "差"),
    Text("tolerance", "許容差"),
    Text("use", "用途"),
    "",
)
_PREFACE = """# Validation

Our values beside the published ones, made by `bohatei validate --markdown > docs/validation.md`.
A **miss** lies outside the tolerance; its cause follows the table. A row marked "fit"
was in view when an assumption was chosen, so it is no independent check; the other rows are.
"""


@attrs.frozen
class Topic:
    description: str
    sources: tuple[str, ...]
    comparisons: tuple[Comparison, ...]

    def cells(self) -> Iterator[list[str]]:
        for c in self.comparisons:
            span = c.published if isinstance(c.published, tuple) else (c.published,)
            published = " to ".join(f"{value:.4g}" for value in span)
            numbers = [f"{c.ours:.4g}", published, f"{c.difference:+.2g}", f"{c.tolerance:.2g}"]
            yield [c.quantity, *numbers, "fit" if c.fitted else "", "" if c.met else "miss"]

    @property
    def causes(self) -> list[str]:
        return list(dict.fromkeys(c.cause for c in self.comparisons if c.cause and not c.met))


@attrs.frozen
class Validated(Result):
    topics: Mapping[str, Topic]
    markdown: bool = False

    def title(self) -> str:
        return Text("Validation", "検証結果")

    def summary(self) -> Iterable[Block]:
        if self.markdown:
            yield Verbatim(_PREFACE + "".join(_page(*item) for item in self.topics.items()))
            return
        met = [c.met for topic in self.topics.values() for c in topic.comparisons]
        yield Verdict(
            Text(
                f"{sum(met)} of {len(met)} published values are met within their tolerance.",
                f"公表値 {len(met)} 件のうち {sum(met)} 件が許容差内です。",
            )
        )
        for name, topic in self.topics.items():
            yield Table(name, [Column(header) for header in _HEADERS], list(topic.cells()))
            yield Notes(Text("Causes of the misses", "不一致の原因"), topic.causes)

    def rows(self) -> Iterable[Mapping[str, Cell]]:
        for name, topic in self.topics.items():
            for cells in topic.cells():
                yield {"topic": name, **dict(zip((*_HEADERS[:-1], "verdict"), cells, strict=True))}

    def trusted(self) -> bool:
        """A miss with no known cause means that something has broken."""
        return all(c.met or c.cause for topic in self.topics.values() for c in topic.comparisons)


def _page(name: str, topic: Topic) -> str:
    rows = [_HEADERS, ["---"] * len(_HEADERS), *topic.cells()]
    table = "\n".join(f"| {' | '.join(row)} |".replace("| miss |", "| **miss** |") for row in rows)
    sources = [f"Sources: {'; '.join(topic.sources)}."] if topic.sources else []
    return (
        "\n" + "\n\n".join([f"## {name}", topic.description, table, *topic.causes, *sources]) + "\n"
    )


def validate(names: Sequence[str] = (), run: Run | None = None) -> Validated:
    """Run the named validations, or all that are installed."""
    topics = {}
    for name in names or registry().names(Validation):
        check = plugin(Validation, name)
        comparisons = tuple(check.comparisons(run or Run()))
        topics[name] = Topic(inspect.cleandoc(check.__doc__ or ""), check.sources, comparisons)
    return Validated(topics)
