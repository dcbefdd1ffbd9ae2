"""What reliability and system methods return."""

from __future__ import annotations

import enum
from collections.abc import Mapping

import attrs

from bohatei.arrays import Array
from bohatei.report.serialise import unserialised
from bohatei.text import Text


def pf_of(beta: float) -> float:
    from scipy.special import ndtr

    return float(ndtr(-beta))


def beta_of(pf: float) -> float:
    from scipy.special import ndtri

    return float(-ndtri(pf))


class Status(enum.StrEnum):
    CONVERGED = "converged"
    NOT_CONVERGED = "not_converged"
    PRECISION_NOT_MET = "precision_not_met"
    NO_FAILURES = "no_failures"
    """No sample failed: `pf` is an upper bound."""
    UNDEFINED = "undefined"
    """The limit state was not a number somewhere that matters."""

    @property
    def trusted(self) -> bool:
        return self is Status.CONVERGED

    @property
    def label(self) -> Text:
        japanese = {
            Status.CONVERGED: "収束",
            Status.NOT_CONVERGED: "未収束",
            Status.PRECISION_NOT_MET: "精度不足",
            Status.NO_FAILURES: "破壊標本なし（上限値）",
            Status.UNDEFINED: "定義域外",
        }
        return Text(self.value.replace("_", " "), japanese[self])


@attrs.frozen(kw_only=True)
class Estimate:
    """A probability of failure. NaN, for no number at all, is null in JSON."""

    method: str
    pf: float
    beta: float = attrs.field(default=attrs.Factory(lambda e: beta_of(e.pf), takes_self=True))
    status: Status = Status.CONVERGED
    evaluations: int = 0
    cov: float | None = None
    interval: tuple[float, float] | None = None
    """95 % interval of a sampled `pf`."""
    alpha: Mapping[str, float] = attrs.field(factory=dict)
    """Sensitivity factors: positive for resistances, negative for loads."""
    design_point: Mapping[str, float] = attrs.field(factory=dict)
    direction: Array | None = unserialised(None)
    """Unit gradient of the margin in standard normal space; the design point is -β times it."""
    notes: tuple[str, ...] = ()
    """What the method did."""
    warnings: tuple[str, ...] = ()


@attrs.frozen(kw_only=True)
class SystemEstimate:
    """A series system. Bounding methods give the upper bound as `pf`."""

    method: str
    pf: float
    pf_lower: float
    pf_upper: float
    beta: float = attrs.field(default=attrs.Factory(lambda e: beta_of(e.pf), takes_self=True))
    status: Status = Status.CONVERGED
    correlations: Mapping[str, Mapping[str, float]] = attrs.field(factory=dict)
    """Between the modes, where the method used them."""
    warnings: tuple[str, ...] = ()
