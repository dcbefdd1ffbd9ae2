"""Harmonic analysis year by year, and prediction from the ten-year vector mean."""

from __future__ import annotations

import attrs
import numpy as np
from numpy.typing import NDArray

from bohatei import Array
from bohatei_plugins.physics.tides.constituents import NAMES, SPEEDS, Phasors, equilibrium

WINDOW_YEARS = 10
LEAST_COVERAGE = 0.5
# The share of a constituent's energy that the larger ones must leave unexplained. Unlike
# Rayleigh's criterion this allows for gaps.
LEAST_INDEPENDENCE = 0.75
_SIZE = 1 + 2 * len(NAMES)


@attrs.frozen(eq=False)
class Year:
    """A calendar year's normal equations for the mean and each a cos g, a sin g."""

    number: int
    hours: slice
    coverage: float
    rotation: Array
    gram: Array
    moments: Array


@attrs.frozen(eq=False)
class Tide:
    constants: Phasors
    """a exp(ig) of the last ten years; NaN where unresolved."""
    periodic: Array
    """The hourly prediction without the mean level."""
    mean_level: Array
    years: list[Year]
    pooled: bool
    """No year resolved every constituent, so the record was fitted as a whole."""


def analyse(levels: Array, start: np.datetime64, utc_offset: float = 0.0) -> Tide:
    """Fit and predict hourly `levels`, the first of them at `start` on the local clock."""
    basis = _basis()
    years, phases = _years(levels, start, utc_offset, basis)
    good = [year for year in years if year.coverage >= LEAST_COVERAGE]
    fits = np.array([_fit(year.gram, year.moments) for year in good]).reshape(-1, _SIZE - 1)
    pooled = not np.isfinite(fits).all(axis=1).any()
    if pooled:
        gram = np.sum([year.gram for year in years], axis=0)
        means = [_fit(gram, np.sum([year.moments for year in years], axis=0))] * len(years)
    else:
        # A part year must not pass a constituent that it cannot resolve on to its neighbour.
        usual = fits[np.isfinite(fits).all(axis=1)].mean(axis=0)
        for row, year in enumerate(good):
            if (dropped := np.isnan(fits[row])).any():
                fits[row] = _fit(year.gram, year.moments - year.gram[:, 1:] @ (usual * dropped))
        numbers = np.array([year.number for year in good])
        means = [_vector_mean(fits, numbers, year.number) for year in years]
    periodic = np.concatenate(
        [
            basis[within] @ (year.rotation @ np.r_[0, np.nan_to_num(mean)])
            for year, within, mean in zip(years, phases, means, strict=True)
        ]
    )
    rest = levels - periodic
    mean_level = np.full(len(levels), np.nanmean(rest))
    if not pooled:
        own = {year.number: np.nanmean(rest[year.hours]) for year in good}
        for year in years:
            before = [level for number, level in own.items() if number <= year.number]
            after = [level for number, level in own.items() if number >= year.number]
            mean_level[year.hours] = np.mean(before[-1:] + after[:1])
    return Tide(means[-1][0::2] + 1j * means[-1][1::2], periodic, mean_level, years, pooled)


def _basis() -> Array:
    """1, then cos and sin of each speed, for the hours of a leap year. All years share it."""
    speeds = 1j * np.radians(SPEEDS)
    days, hours = np.exp(np.outer(24 * np.arange(366), speeds)), np.exp(np.outer(range(24), speeds))
    waves = (days[:, None] * hours).reshape(366 * 24, -1).view(float)
    return np.column_stack([np.ones(len(waves)), waves])


def _years(
    levels: Array, start: np.datetime64, utc_offset: float, basis: Array
) -> tuple[list[Year], list[slice]]:
    """The years, and the rows of the basis that each covers."""
    first = int(start.astype("M8[h]").astype(int))
    past_the_hour = float(start.astype("M8[s]").astype(int)) / 3600 - first
    last = np.datetime64(first + len(levels) - 1, "h")
    bounds = np.arange(start.astype("M8[Y]"), last.astype("M8[Y]") + 2)
    edges = bounds.astype("M8[h]").astype(int).tolist()
    whole = basis.T @ basis
    years, rows = [], []
    for label, begin, end in zip(bounds, edges, edges[1:], strict=False):
        hours = slice(max(begin - first, 0), min(end - first, len(levels)))
        within = slice(hours.start + first - begin, hours.stop + first - begin)
        values = np.full(len(basis), np.nan)
        values[within] = levels[hours]
        valid = np.isfinite(values)
        # Most years lack few hours, so taking those away is cheaper than summing the rest.
        absent = basis[~valid]
        gram, moments = whole - absent.T @ absent, np.nan_to_num(values) @ basis
        R = _rotation(equilibrium(begin + past_the_hour - utc_offset, (begin + end) / 2))
        coverage = float(valid.sum() / (end - begin))
        years.append(Year(int(str(label)), hours, coverage, R, R.T @ gram @ R, R.T @ moments))
        rows.append(within)
    return years, rows


def _rotation(phasors: Phasors) -> Array:
    """Takes a cos g, a sin g to one year's coefficients of the basis."""
    R, cos = np.eye(_SIZE), np.arange(1, _SIZE, 2)
    R[cos, cos] = R[cos + 1, cos + 1] = phasors.real
    R[cos, cos + 1], R[cos + 1, cos] = phasors.imag, -phasors.imag
    return R


def _fit(gram: Array, moments: Array) -> Array:
    kept = _resolved(gram)
    solution = np.full(_SIZE, np.nan)
    solution[kept] = np.linalg.solve(gram[np.ix_(kept, kept)], moments[kept])
    return solution[1:]


def _resolved(gram: Array) -> NDArray[np.bool_]:
    kept = np.ones(_SIZE, bool)
    energy = np.r_[gram[0, 0], np.repeat(np.diag(gram)[1:].reshape(-1, 2).mean(axis=1), 2)]
    try:
        np.linalg.cholesky(gram - LEAST_INDEPENDENCE * np.diag(energy))
    except np.linalg.LinAlgError:
        left = gram - np.outer(gram[0], gram[0]) / gram[0, 0]
        for index in range(1, _SIZE, 2):
            pair = slice(index, index + 2)
            if np.linalg.eigvalsh(left[pair, pair])[0] < LEAST_INDEPENDENCE * energy[index]:
                kept[pair] = False
            else:
                left -= left[:, pair] @ np.linalg.solve(left[pair, pair], left[pair])
    return kept


def _vector_mean(fits: Array, numbers: NDArray[np.int_], year: int) -> Array:
    """Over the ten years to `year`; the first ten for early years, all where those have none."""
    last = max(year, numbers[0] + WINDOW_YEARS - 1)
    known = np.isfinite(fits)
    used = known & ((numbers > last - WINDOW_YEARS) & (numbers <= last))[:, None]
    used = np.where(used.any(axis=0), used, known)
    mean: Array = np.where(used, fits, 0).sum(axis=0) / used.sum(axis=0)
    return mean
