"""The validation my-plugin."""

from collections.abc import Iterator

import attrs

import bohatei
from bohatei import Comparison, Run


@attrs.frozen(kw_only=True)
class MyPlugin(bohatei.Validation):
    """A normal resistance against a normal load, whose β has a closed form."""

    name = "my-plugin"

    def comparisons(self, run: Run) -> Iterator[Comparison]:
        variables = {"R": {"mean": 30, "sd": 3}, "S": {"mean": 20, "sd": 4}}
        problem = {"limit_state": "R - S", "variables": variables}
        ours = bohatei.solve(problem, method="form", run=run).beta
        yield Comparison(quantity="β", ours=ours, published=2.0, tolerance=0.001)


@bohatei.hookimpl
def bohatei_validation() -> type[MyPlugin]:
    return MyPlugin
