"""Where results, warnings and progress go."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import attrs
import click
from rich.console import Console

from bohatei.families.command import Command
from bohatei.report.files import SUFFIXES, check_destination, save
from bohatei.report.result import Result
from bohatei.report.terminal import show
from bohatei.run import Progress
from bohatei.text import translate


def complain(kind: str, message: str) -> None:
    label = click.style(f"{kind}:", fg="red" if kind == "error" else "yellow")
    click.echo(f"{label} {message}", err=True)


@contextmanager
def progress_bars() -> Iterator[Progress | None]:
    """A bar for each label on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    import rich.progress

    tasks: dict[str, rich.progress.TaskID] = {}
    with rich.progress.Progress(console=Console(stderr=True), transient=True) as bars:

        def update(label: str, done: float, total: float | None) -> None:
            if label not in tasks:
                tasks[label] = bars.add_task(label, total=total)
            bars.update(tasks[label], completed=done, total=total)

        yield update


@attrs.frozen(kw_only=True)
class Output:
    json: bool
    output: Path | None
    language: str

    @classmethod
    def of(cls, command: Command, flags: Mapping[str, Any]) -> Output:
        values = attrs.astuple(command, recurse=False)
        flat = [x for value in values for x in (value if isinstance(value, tuple) else (value,))]
        if output := flags.get("output"):
            check_destination(output, SUFFIXES, (x for x in flat if isinstance(x, Path)))
        return cls(json=flags["json"], output=output, language=flags.get("lang", "en"))

    def deliver(self, result: Result) -> None:
        if self.output:
            save(result, self.output)
        if self.json:
            click.echo(result.to_json())
        else:
            console = Console(width=None if sys.stdout.isatty() else 120)
            show(result.summary(), console, self.language)
        for warning in result.cautions():
            complain("warning", translate(warning, self.language))
