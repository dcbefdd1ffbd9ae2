"""Each distribution fitted to a sample, with its return values."""

from __future__ import annotations

from collections.abc import Sequence

import attrs
import numpy as np

from bohatei import Array, Distribution, Run
from bohatei.probability import Phi_inverse
from bohatei_plugins.commands.extremes.sample import Sample
from bohatei_plugins.physics.extremes.criteria import limits
from bohatei_plugins.physics.extremes.least_squares import CANDIDATES, Candidate
from bohatei_plugins.physics.extremes.likelihood import LikelihoodFit

FEWEST_FOR_LIKELIHOOD = 10


@attrs.frozen(kw_only=True)
class Fit:
    """Return values are in m, by years; those within the mean time between peaks are left out."""

    method: str
    distribution: Distribution
    storm_rate: float | None
    """Peaks a year that `distribution` describes; None for annual maxima."""
    parameters: dict[str, float]
    correlation: float
    residue_ratio: float | None = None
    """MIR: 1 - correlation, over its mean in true samples."""
    rejected_by: tuple[str, ...] = ()
    return_values: dict[str, float]
    intervals: dict[str, tuple[float, float]]


def heights_at(distribution: Distribution, exceedance: Array) -> Array:
    return np.asarray(distribution.from_standard(-Phi_inverse(exceedance)))


def _exceedances(rate: float, periods: Sequence[float]) -> dict[str, float]:
    return {f"{R:.10g}": 1 / (rate * R) for R in periods if rate * R > 1}


def least_squares_fit(
    candidate: Candidate, sample: Sample, periods: Sequence[float], confidence: float, run: Run
) -> Fit:
    x, N, NT = sample.peaks, len(sample.peaks), sample.storms
    A, B, r = map(float, candidate.line(x, NT))
    usual = limits(candidate.name, N, NT)
    low, high = usual.deviation
    passed = {"REC": 1 - r <= usual.most_residue, "DOL": low <= (x[0] - x.mean()) / x.std() <= high}
    rate = 1.0 if sample.annual else NT / sample.years
    wanted = _exceedances(rate, periods)
    p = np.array(list(wanted.values()))
    values = B + A * candidate.reduced(p)
    offsets = candidate.interval_offsets(N, NT, p, confidence, run.generator(candidate.name))
    return Fit(
        method="least-squares",
        distribution=candidate.distribution(A, B),
        storm_rate=None if sample.annual else rate,
        parameters={"A": A, "B": B},
        correlation=r,
        residue_ratio=(1 - r) / usual.mean_residue,
        rejected_by=tuple(name for name, holds in passed.items() if not holds),
        return_values=dict(zip(wanted, values.tolist(), strict=True)),
        intervals={
            R: (float(value + A * below), float(value + A * above))
            for R, value, (below, above) in zip(wanted, values, offsets, strict=True)
        },
    )


def likelihood_fit(
    sample: Sample, periods: Sequence[float], confidence: float, *, pareto: bool
) -> Fit | None:
    """None if the peaks are too few, or the likelihood has no proper maximum."""
    origin = float(sample.peaks[-1]) if sample.threshold is None else sample.threshold
    x = sample.peaks[sample.peaks > origin] if pareto else sample.peaks
    if len(x) < FEWEST_FOR_LIKELIHOOD or x[0] == x[-1]:
        return None
    NT = len(x) if pareto else sample.storms
    fit = LikelihoodFit(x, origin, pareto=pareto, censored=NT - len(x))
    if not fit.found:
        return None
    rate = 1.0 if sample.annual else NT / sample.years
    distribution, wanted = fit.distribution, _exceedances(rate, periods)
    values = heights_at(distribution, np.array(list(wanted.values())))
    expected = heights_at(distribution, CANDIDATES[0].positions(len(x), NT))
    return Fit(
        method="maximum-likelihood",
        distribution=distribution,
        storm_rate=None if sample.annual else rate,
        parameters={k: v for k, v in distribution.to_plain().items() if k != "distribution"},
        correlation=float(np.corrcoef(x, expected)[0, 1]),
        return_values=dict(zip(wanted, values.tolist(), strict=True)),
        intervals={R: fit.interval(p, confidence) for R, p in wanted.items()},
    )
