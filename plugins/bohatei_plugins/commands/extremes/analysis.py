"""Fit every distribution, adopt one, and say what is doubtful."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from bohatei import InputError, Run, Text, did_you_mean, in_source, read_records
from bohatei.input import Frame, collecting_doubts, is_frame, parse_number, source_name, structure
from bohatei.input.records import as_sources
from bohatei_plugins.commands.extremes.fits import (
    FEWEST_FOR_LIKELIHOOD,
    Fit,
    least_squares_fit,
    likelihood_fit,
)
from bohatei_plugins.commands.extremes.options import RETURN_PERIODS, Options
from bohatei_plugins.commands.extremes.peak_list import PeakList, is_series
from bohatei_plugins.commands.extremes.result import ExtremesResult, plotted
from bohatei_plugins.commands.extremes.sample import (
    MOST_A_YEAR,
    Sample,
    sample_from_files,
    sample_from_list,
)
from bohatei_plugins.physics.extremes.least_squares import CANDIDATES

MOST_PERIODS = 20
CRITERIA_HOLD = (20, 400)
"""The sample sizes at which simulation bears out Goda's coefficients."""

File = str | os.PathLike[str]


def extremes(
    source: File | Iterable[File] | Iterable[float] | Frame,
    *,
    run: Run | None = None,
    **options: Any,
) -> ExtremesResult:
    """Analyse files, a DataFrame, a Series, or peaks in m.

    `options` are the command's flags, such as `years=20`.
    """
    chosen = structure(Options, {k: v for k, v in options.items() if v is not None})
    items: list[Any] = [source]
    if isinstance(source, Iterable) and not _is_source(source):
        items = list(source)
    if items and all(map(_is_source, items)):
        with in_source(source_name(items[0]) if len(items) == 1 else ""):
            sample = _read_sample(as_sources(items), chosen)
    else:
        sample = sample_from_list(_given_peaks(items), chosen)
    return _analyse(sample, chosen, run or Run())


def _given_peaks(items: list[Any]) -> PeakList:
    masked = [number for number, item in enumerate(items, 1) if item is np.ma.masked]
    return PeakList([parse_number(item) for item in items if item is not np.ma.masked], [], masked)


def _is_source(item: object) -> bool:
    return isinstance(item, str | os.PathLike) or is_frame(item)


def _read_sample(sources: list[Path | Frame], options: Options) -> Sample:
    try:
        with collecting_doubts() as doubts:
            sample = sample_from_files(sources, options)
    except InputError:
        # A series that cannot be read is then tried as a list, whose refusal would hide the cause.
        if any(is_series(source, MOST_A_YEAR) for source in sources):
            read_records(sources, "wave_height", column=options.column)
        raise
    return attrs.evolve(sample, warnings=(*doubts, *sample.warnings))


def _analyse(sample: Sample, options: Options, run: Run) -> ExtremesResult:
    periods = sorted(set(options.return_period or RETURN_PERIODS))
    if len(periods) > MOST_PERIODS:
        raise InputError("too many", f"Give at most {MOST_PERIODS}.", "--return-period")
    shortest = sample.years / sample.storms
    if (periods[0] if options.return_period else periods[-1]) <= shortest:
        remedy = f"Give return periods above {shortest:.3g} years, the mean time between storms."
        raise InputError(f"{periods[0]:g} is too short", remedy, "--return-period")
    level = options.confidence
    fits = {c.name: least_squares_fit(c, sample, periods, level, run) for c in CANDIDATES}
    # Goda: the least residue ratio among the candidates that neither criterion rejects.
    best = min(fits, key=lambda name: (bool(fits[name].rejected_by), fits[name].residue_ratio))
    warnings = list(sample.warnings)
    for name in ("gev",) if sample.annual else ("gev", "generalised-pareto"):
        if fit := likelihood_fit(sample, periods, level, pareto=name != "gev"):
            fits[name] = fit
        warnings += _likelihood_doubts(name, fit)
    best = options.fit or best
    if best not in fits:
        raise InputError(f"'{best}' was not fitted", did_you_mean(best, fits), "--fit")
    if not fits[best].return_values:
        raise InputError(f"too short for {best}", "Give a longer one.", "--return-period")
    assumed = sample.assumed
    if "generalised-pareto" in fits and sample.threshold is None:
        assumed += (_LEAST_PEAK,)
    return ExtremesResult(
        best=best,
        chosen_by="user" if options.fit else "MIR",
        peak_distribution=fits[best].distribution,
        storm_rate=fits[best].storm_rate,
        count=len(sample.peaks),
        storms=sample.storms,
        years=sample.years,
        threshold=sample.threshold,
        confidence=level,
        fits=fits,
        peaks=plotted(sample, best, fits[best]),
        assumed=assumed,
        warnings=(*warnings, *_doubts(sample, best, fits, periods[-1])),
    )


def _likelihood_doubts(name: str, fit: Fit | None) -> Iterator[Text]:
    if fit is None:
        yield Text(
            f"{name} is left out: it needs {FEWEST_FOR_LIKELIHOOD} peaks and a likelihood "
            "with a maximum at a shape between -1 and 1.",
            f"{name} は省略しました（{FEWEST_FOR_LIKELIHOOD} 個以上の極値と、"
            "形状母数 -1～1 での尤度の極大が必要）。",
        )
    elif fit.parameters["shape"] < -0.5:
        yield Text(
            f"{name} has a shape below -0.5, where its intervals are unreliable.",
            f"{name} は形状母数が -0.5 未満のため、信頼区間は信頼できません。",
        )


def _doubts(sample: Sample, best: str, fits: Mapping[str, Fit], longest: float) -> Iterator[Text]:
    if rejected := ", ".join(fits[best].rejected_by):
        yield Text(
            f"The adopted {best} is rejected by {rejected}. Look for an outlier or for storms "
            "of mixed kinds, or try another threshold.",
            f"採用した {best} は {rejected} 基準で棄却されます。"
            "異常値、成因の混在、閾値を確認してください。",
        )
    (fewest, most), N = CRITERIA_HOLD, len(sample.peaks)
    if not fewest <= N <= most:
        yield Text(
            f"Goda's criteria are rough for {N} peaks; they hold for {fewest} to {most}.",
            f"極値 {N} 個では合田の基準は概略です（適用範囲 {fewest}～{most} 個）。",
        )
    if longest > 3 * sample.years:
        reach = f"{3 * sample.years:.0f}"
        yield Text(
            f"Return periods over {reach} years, three times the record, are far extrapolations.",
            f"観測年数の 3 倍（{reach} 年）を超える再現期間は大きな外挿です。",
        )


_LEAST_PEAK = Text(
    "The generalised Pareto starts at the smallest peak.",
    "一般化パレート分布の閾値は最小の極値としています。",
)
