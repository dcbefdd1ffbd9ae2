"""The command my-plugin."""

from collections.abc import Iterator, Mapping
from typing import Any

import attrs

import bohatei
from bohatei import Run, setting
from bohatei.input import refuse_overrides
from bohatei.probability import pf_of
from bohatei.report import Block, Verdict


@attrs.frozen
class Conversion(bohatei.Result):
    """Its fields become JSON, and its summary the terminal's output and the report."""

    beta: float
    pf: float

    def summary(self) -> Iterator[Block]:
        yield Verdict(f"β = {self.beta:g} is Pf = {self.pf:.3g}")


@attrs.frozen(kw_only=True)
class MyPlugin(bohatei.Command):
    """The probability of failure that a reliability index stands for."""

    name = "my-plugin"

    beta: float = setting("The index.", argument=True)

    def execute(self, overrides: Mapping[str, Any], run: Run) -> Conversion:
        refuse_overrides(overrides)
        return Conversion(self.beta, pf_of(self.beta))


@bohatei.hookimpl
def bohatei_command() -> type[MyPlugin]:
    return MyPlugin
