"""Harmonic analysis year by year, and prediction from the ten-year vector mean."""

from __future__ import annotations

from collections.abc import Sequence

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
# Sampled twice a period (S2 every 6 hours, S4 every 3), a solar tide shows only one of its two
# components. That gives no amplitude, but it must be fitted or its neighbours would take it up.
_SOLAR = [NAMES.index("S2"), NAMES.index("S4")]
MEAN_LEVEL = "mean level"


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
    """No year resolved all that its interval allows, so the record was fitted as a whole."""
    aliased: dict[str, str | None] = attrs.field(factory=dict)
    """Left out for the interval's sake, each with what it is then counted in, if anything."""


def analyse(
    levels: Array,
    start: np.datetime64,
    utc_offset: float = 0.0,
    *,
    observed: NDArray[np.bool_] | None = None,
    intervals: Sequence[int] = (1,),
) -> Tide:
    """Fit and predict hourly `levels`, the first of them at `start` on the local clock.

    A record with values every few hours has NaN between them. It names its `intervals` in hours,
    and marks as `observed` the hours that its values stand for.
    """
    basis = _basis()
    observed = np.isfinite(levels) if observed is None else observed
    years, phases = _years(levels, observed, start, utc_offset, basis)
    aliases = {name: twin for step in intervals for name, twin in _aliases(step, basis).items()}
    good = [year for year in years if year.coverage >= LEAST_COVERAGE]
    fits = _yearly_fits(good, np.repeat([name not in aliases for name in NAMES], 2))
    if fits is None:
        gram = np.sum([year.gram for year in years], axis=0)
        means = [_fit(gram, np.sum([year.moments for year in years], axis=0))] * len(years)
    else:
        numbers = np.array([year.number for year in good])
        means = [_vector_mean(fits, numbers, year.number) for year in years]
    periodic = np.concatenate(
        [
            basis[within] @ (year.rotation @ np.r_[0, np.nan_to_num(mean)])
            for year, within, mean in zip(years, phases, means, strict=True)
        ]
    )
    constants = means[-1][0::2] + 1j * means[-1][1::2]
    aliased = {name: aliases[name] for name in aliases if np.isnan(constants[NAMES.index(name)])}
    if None in aliased.values():
        periodic += _daily_pattern(levels - periodic)
    mean_level = _mean_level(levels - periodic, years, [] if fits is None else good)
    return Tide(constants, periodic, mean_level, years, fits is None, aliased)


def _aliases(interval: int, basis: Array) -> dict[str, str | None]:
    """What a whole year of values `interval` hours apart cannot resolve, and what it passes for.

    Such values cannot tell a speed from its mirror images about multiples of 180°/`interval`.
    """
    if interval == 1:
        return {}
    rows = basis[: 365 * 24 : interval]
    kept = _resolved(rows.T @ rows)[0][1::2]
    highest = 180 / interval
    apparent = np.abs((SPEEDS + highest) % (2 * highest) - highest)
    twins: dict[str | None, float] = {NAMES[i]: apparent[i] for i in np.flatnonzero(kept)}
    twins |= {MEAN_LEVEL: 0.0, None: highest}
    speeds = np.array(list(twins.values()))
    return {
        NAMES[i]: list(twins)[np.abs(speeds - apparent[i]).argmin()] for i in np.flatnonzero(~kept)
    }


def _yearly_fits(years: Sequence[Year], wanted: NDArray[np.bool_]) -> Array | None:
    """A row of constants for each year; None unless some year resolves all that are wanted."""
    fits = np.array([_fit(year.gram, year.moments) for year in years]).reshape(-1, _SIZE - 1)
    complete = fits[np.isfinite(fits[:, wanted]).all(axis=1)]
    if not len(complete):
        return None
    # A part year must not pass a constituent that it cannot resolve on to its neighbour.
    usual = np.nansum(complete, axis=0) / np.isfinite(complete).sum(axis=0).clip(1)
    for row, year in enumerate(years):
        if (dropped := np.isnan(fits[row])).any():
            fits[row] = _fit(year.gram, year.moments - year.gram[:, 1:] @ (usual * dropped))
    return fits


def _daily_pattern(rest: Array) -> Array:
    """The mean departure at each hour of the day: what can be seen of an aliased solar tide."""
    hour = np.arange(len(rest)) % 24
    sums = np.bincount(hour, np.nan_to_num(rest - np.nanmean(rest)))
    pattern: Array = sums / np.bincount(hour, np.isfinite(rest)).clip(1)
    return pattern[hour]


def _mean_level(rest: Array, years: Sequence[Year], good: Sequence[Year]) -> Array:
    """A good year's own mean; its neighbours' for any other; the record's if none is good."""
    mean_level = np.full(len(rest), np.nanmean(rest))
    own = {year.number: np.nanmean(rest[year.hours]) for year in good}
    for year in years if good else ():
        before = [level for number, level in own.items() if number <= year.number]
        after = [level for number, level in own.items() if number >= year.number]
        mean_level[year.hours] = np.mean(before[-1:] + after[:1])
    return mean_level


def _basis() -> Array:
    """1, then cos and sin of each speed, for the hours of a leap year. All years share it."""
    speeds = 1j * np.radians(SPEEDS)
    days, hours = np.exp(np.outer(24 * np.arange(366), speeds)), np.exp(np.outer(range(24), speeds))
    waves = (days[:, None] * hours).reshape(366 * 24, -1).view(float)
    return np.column_stack([np.ones(len(waves)), waves])


def _years(
    levels: Array,
    observed: NDArray[np.bool_],
    start: np.datetime64,
    utc_offset: float,
    basis: Array,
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
        coverage = float(observed[hours].sum() / (end - begin))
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
    kept, half_seen = _resolved(gram)
    unknowns = np.column_stack([np.eye(_SIZE)[:, kept], *half_seen])
    fitted = np.linalg.solve(unknowns.T @ gram @ unknowns, unknowns.T @ moments)
    solution = np.full(_SIZE, np.nan)
    solution[kept] = fitted[: kept.sum()]
    return solution[1:]


def _resolved(gram: Array) -> tuple[NDArray[np.bool_], list[Array]]:
    """Which unknowns the record fixes, and the one component that it shows of a solar tide."""
    kept, half_seen = np.ones(_SIZE, bool), []
    energy = np.r_[gram[0, 0], np.repeat(np.diag(gram)[1:].reshape(-1, 2).mean(axis=1), 2)]
    try:
        np.linalg.cholesky(gram - LEAST_INDEPENDENCE * np.diag(energy))
    except np.linalg.LinAlgError:
        left = gram - np.outer(gram[0], gram[0]) / gram[0, 0]
        for constituent, index in enumerate(range(1, _SIZE, 2)):
            pair = slice(index, index + 2)
            (weaker, stronger), components = np.linalg.eigh(left[pair, pair])
            if weaker >= LEAST_INDEPENDENCE * energy[index]:
                left -= left[:, pair] @ np.linalg.solve(left[pair, pair], left[pair])
                continue
            kept[pair] = False
            if constituent in _SOLAR and stronger >= LEAST_INDEPENDENCE * energy[index]:
                seen = np.zeros(_SIZE)
                seen[pair] = components[:, 1]
                half_seen.append(seen)
                left -= np.outer(left @ seen, left @ seen) / stronger
    return kept, half_seen


def _vector_mean(fits: Array, numbers: NDArray[np.int_], year: int) -> Array:
    """Over the ten years to `year`; the first ten for early years, all where those have none."""
    last = max(year, numbers[0] + WINDOW_YEARS - 1)
    known = np.isfinite(fits)
    used = known & ((numbers > last - WINDOW_YEARS) & (numbers <= last))[:, None]
    used = np.where(used.any(axis=0), used, known)
    mean = np.where(used, fits, 0).sum(axis=0) / used.sum(axis=0).clip(1)
    return np.where(known.any(axis=0), mean, np.nan)
