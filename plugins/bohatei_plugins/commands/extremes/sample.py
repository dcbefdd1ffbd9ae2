"""The peaks to fit, with the years and storms that they stand for."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import attrs
import numpy as np

from bohatei import Array, InputError, Record, Text, read_records
from bohatei_plugins.commands.extremes import series
from bohatei_plugins.commands.extremes.options import Options
from bohatei_plugins.commands.extremes.peak_list import MOST_PEAKS, PeakList, read_peaks
from bohatei_plugins.physics.sampling import LONGEST_INTERVAL

FEWEST_PEAKS = 5
MOST_A_YEAR = 120
"""Storms last days, so more peaks a year than this cannot be independent."""


@attrs.frozen(kw_only=True)
class Sample:
    peaks: Array
    """Largest first."""
    storms: int
    years: float
    annual: bool = False
    threshold: float | None
    times: tuple[str, ...] = ()
    assumed: tuple[str, ...]
    warnings: tuple[str, ...]

    def __attrs_post_init__(self) -> None:
        N = len(self.peaks)
        if not FEWEST_PEAKS <= N <= MOST_PEAKS:
            above = "" if self.threshold is None else f" above {self.threshold:g} m"
            remedy = f"Give {FEWEST_PEAKS} to {MOST_PEAKS}: change --threshold or the record."
            raise InputError(f"there are {N} storm peaks{above}", remedy)
        if len(np.unique(self.peaks)) < 3:
            raise InputError("the peaks hardly differ", "Check the column and its decimals.")


def sample_from_files(paths: Sequence[Path], options: Options) -> Sample:
    """A record with values at least daily is a series; anything else is a list of peaks."""
    refusal = None
    try:
        record = read_records(paths, "wave_height", column=options.column)
    except InputError as error:
        refusal = error
    else:
        if round(record.interval_hours, 2) <= LONGEST_INTERVAL:
            return _from_series(record, options)
        if "table" not in record.formats:
            return _from_dated_peaks(record, options)
    try:
        lists = [read_peaks(path, options.column) for path in paths]
    except InputError as error:
        if refusal and (refusal.problem != error.problem):
            error.remedy += f" If it is a time series: {refusal}"
        raise
    if len({tuple(part.peaks) for part in lists}) < len(lists):
        raise InputError("two files hold the same peaks", "Give each file once.")
    years = [year for part in lists for year in part.years]
    if refusal and years and len(years) > MOST_A_YEAR * len(set(years)):
        raise refusal
    dated = all(part.years for part in lists)
    peaks = [peak for part in lists for peak in part.peaks]
    skipped = [row for part in lists for row in part.skipped]
    return sample_from_list(PeakList(peaks, years if dated else [], skipped), options)


def sample_from_list(given: PeakList, options: Options) -> Sample:
    if options.separation is not None:
        raise InputError("a list of peaks is not declustered", "Leave it out.", "--separation")
    peaks = np.sort(given.peaks)[::-1]
    years, annual, warnings = _period(given, options)
    storms = round(years) if annual else options.storms or len(peaks)
    _check_storms(storms, len(peaks), "--years" if annual else "--storms")
    if len(peaks) > MOST_A_YEAR * years:
        problem = f"{len(peaks)} peaks in {years:g} years cannot be separate storms"
        raise InputError(problem, "Check --years, or give the series with its times.")
    if (
        options.threshold is not None
        and storms > len(peaks)
        and options.threshold < 0.9 * peaks[-1]
    ):
        problem = f"the list stops at {peaks[-1]:g} m, so storms above the threshold may be missing"
        raise InputError(problem, "Raise it or leave it out.", "--threshold")
    if given.skipped:
        count, first = len(given.skipped), given.skipped[0]
        warnings.append(
            Text(
                f"Rows without a peak were left out: {count}, the first being row {first}.",
                f"極値のない {count} 行を除きました（最初は {first} 行目）。",
            )
        )
    return Sample(
        peaks=peaks if options.threshold is None else peaks[peaks > options.threshold],
        storms=storms,
        years=years,
        annual=annual,
        threshold=options.threshold,
        assumed=() if annual or options.storms else (_ALL_STORMS,),
        warnings=tuple(warnings),
    )


def _period(given: PeakList, options: Options) -> tuple[float, bool, list[str]]:
    """The years observed, whether the peaks are annual maxima, and what had to be guessed."""
    count = len(given.peaks)
    one_a_year = len(set(given.years)) == len(given.years)
    if options.annual:
        if options.storms:
            raise InputError("annual maxima have no storm count", "Leave it out.", "--storms")
        return options.years or count, True, []
    if options.years:
        return options.years, False, []
    span = max(given.years) - min(given.years) + 1 if given.years else count
    if one_a_year and not options.storms and count >= 0.8 * span:
        guess = Text(
            f"The {count} values were taken as annual maxima. Confirm it with --annual, "
            "or give --years for storm peaks.",
            f"{count} 個の値を年最大値とみなしました。--annual で明示するか、"
            "高波の極大値であれば --years を指定してください。",
        )
        return count, True, [guess]
    if not given.years:
        raise InputError("missing", "Give the years in which the storms were counted.", "--years")
    guess = Text(
        f"The dates span {span} calendar years, all taken as observed. Give --years if not.",
        f"日付の範囲 {span} 年を観測年数としました。異なる場合は --years を指定してください。",
    )
    return span, False, [guess]


def _check_storms(storms: int, peaks: int, flag: str) -> None:
    if storms < peaks:
        raise InputError(
            f"{storms} is fewer than the {peaks} peaks", f"Give {peaks} or more.", flag
        )


def _from_dated_peaks(record: Record, options: Options) -> Sample:
    """A list of peaks in an agency's format, which only its own reader understands."""
    known = np.isfinite(record.values)
    years = record.times[known].astype("M8[Y]").astype(int) + 1970
    sample = sample_from_list(PeakList(record.values[known].tolist(), years.tolist(), []), options)
    return attrs.evolve(
        sample,
        assumed=(*record.assumed, *sample.assumed),
        warnings=(*record.warnings, *sample.warnings),
    )


def _from_series(record: Record, options: Options) -> Sample:
    heights = series.Heights.of(record)
    if options.annual:
        found = series.annual_maxima(heights, record.utc_offset or 0.0, options, FEWEST_PEAKS)
        storms = round(found.years)
    else:
        found = series.storms(heights, options)
        storms = options.storms or len(found.indices)
        _check_storms(storms, len(found.indices), "--storms")
    order = sorted(found.indices, key=lambda index: -heights.values[index])
    return Sample(
        peaks=heights.values[order],
        storms=storms,
        years=found.years,
        annual=options.annual,
        threshold=found.threshold,
        times=tuple(str(time) for time in heights.times[order].astype("datetime64[m]")),
        assumed=(*record.assumed, *found.assumed),
        warnings=(*record.warnings, *found.warnings),
    )


_ALL_STORMS = Text(
    "The list holds every storm; if it holds only the largest, give --storms.",
    "全ての高波が含まれるとしています。上位のみの場合は --storms を指定してください。",
)
