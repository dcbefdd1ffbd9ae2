"""Filters for hourly series in which NaN is a gap."""

from __future__ import annotations

import numpy as np

from bohatei import Array
from bohatei_plugins.physics.tides.constituents import NAMES, SPEEDS

_HALF_MONTH = 15 * 24
_STEP_WINDOW, _STEP_SIDE = 24, 12  # months compared on each side: at most, at least
_LEAST_STEP, _STEP_TO_SCATTER = 0.05, 2.5  # m; times the monthly means' standard deviation


def tide_killer() -> Array:
    """241 weights by least squares (Thompson 1983): gain 1/2 at 48 h and 0 at the main tides."""
    lags = np.arange(-120, 121)
    # Without constraints the best weights are the transform of the wanted gain: here a straight
    # fall between periods of 60 and 40 hours.
    free = np.sinc(lags / 24) / 24 * np.sinc(lags * (1 / 40 - 1 / 60))
    lines = [SPEEDS[NAMES.index(name)] for name in ("Q1", "O1", "P1", "K1", "N2", "M2", "S2", "K2")]
    gains = np.cos(np.outer(np.radians([0, *lines]), lags))
    wanted = np.r_[1.0, np.zeros(len(lines))]
    weights: Array = free + np.linalg.lstsq(gains, wanted - gains @ free, rcond=None)[0]
    return weights


def low_pass(values: Array, weights: Array) -> Array:
    """NaN wherever the weights reach a gap or an end."""
    padded = np.pad(values, len(weights) // 2, constant_values=np.nan)
    return np.convolve(padded, weights, "valid")


def resample(times: Array, values: Array, at: Array, longest_step: float | Array) -> Array:
    """Linear interpolation, only between valid values at most `longest_step` apart."""
    valid = np.isfinite(values)
    times, values = times[valid], values[valid]
    if not times.size:
        return np.full(len(at), np.nan)
    after = np.searchsorted(times, at).clip(max=len(times) - 1)
    near = (times[after] == at) | (times[after] - times[(after - 1).clip(0)] <= longest_step)
    return np.where(near, np.interp(at, times, values, left=np.nan, right=np.nan), np.nan)


def reference_pressure(pressure: Array) -> Array:
    """The part with periods over half a month: a Lanczos filter on each unbroken stretch."""
    lags = np.arange(-2 * _HALF_MONTH, 2 * _HALF_MONTH + 1)
    weights = np.sinc(2 * lags / _HALF_MONTH) * np.sinc(lags / lags[-1])
    reference = np.full(len(pressure), np.nan)
    edges = np.flatnonzero(np.diff(np.r_[False, np.isfinite(pressure), False]))
    for begin, end in edges.reshape(-1, 2):
        mirrored = np.pad(pressure[begin:end], lags[-1], "symmetric")
        reference[begin:end] = np.convolve(mirrored, weights / weights.sum(), "valid")
    return reference


def level_steps(monthly: Array) -> list[tuple[int, float]]:
    """The index and size of each lasting jump in monthly mean levels, the tide removed."""
    months = np.flatnonzero(np.isfinite(monthly))
    levels, candidates = monthly[months], []
    for at in range(_STEP_SIDE, len(levels) - _STEP_SIDE + 1):
        before, after = levels[max(at - _STEP_WINDOW, 0) : at], levels[at : at + _STEP_WINDOW]
        size, scatter = after.mean() - before.mean(), np.sqrt((before.var() + after.var()) / 2)
        if abs(size) >= max(_LEAST_STEP, _STEP_TO_SCATTER * scatter):
            candidates.append((scatter / abs(size), at))
    steps: list[int] = []
    for _, at in sorted(candidates):
        if all(abs(at - other) >= _STEP_WINDOW for other in steps):
            steps.append(at)
    found = []
    for at in sorted(steps):
        # Dated within one fixed stretch, so that every split is judged on the same months.
        first = max(at - _STEP_WINDOW - _STEP_SIDE, 0)
        stretch = levels[first : at + _STEP_WINDOW + _STEP_SIDE]
        left = np.arange(1, len(stretch))
        sums, weights = np.cumsum(stretch - stretch.mean())[:-1], 1 / left + 1 / left[::-1]
        best = int(np.argmax(sums**2 * weights))
        found.append((int(months[first + best + 1]), float(-sums[best] * weights[best])))
    return list(dict(found).items())
