"""`bohatei assess`."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar

import attrs

from bohatei.families.command import Command
from bohatei.report import Result
from bohatei.run import Run
from bohatei.settings import setting
from bohatei.studies.assess import assess
from bohatei.studies.methods import DEFAULT_METHOD, DEFAULT_SYSTEM


@attrs.frozen(kw_only=True)
class Assess(Command):
    """How safe a structure is. FILE is a TOML case, or a CSV or xlsx table with a case a row."""

    name: ClassVar[str] = "assess"

    file: Path = setting("The case or table.", argument=True)
    method: str = setting("Reliability method, or several: a,b,c.", DEFAULT_METHOD)
    system: str = setting("System method.", DEFAULT_SYSTEM)
    cov: float | None = setting("Target CoV of a sampled Pf.", None)
    samples: int | None = setting("Most samples for each mode.", None)

    def execute(self, overrides: Mapping[str, Any], run: Run) -> Result:
        return assess(
            self.file,
            method=self.method,
            system=self.system,
            cov=self.cov,
            samples=self.samples,
            overrides=overrides,
            run=run,
        )


COMMAND = Assess
