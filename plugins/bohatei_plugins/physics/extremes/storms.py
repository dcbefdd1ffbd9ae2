"""Storms in a time series. Times are in hours, ascending, and missing values are left out."""

from __future__ import annotations

import numpy as np

from bohatei import Array
from bohatei_plugins.physics.sampling import local_intervals

HOURS_A_YEAR = 8766.0
LONGEST_BRIDGED = 6.0
"""Hours. A storm outlasts so short a gap, which therefore counts as observed."""


def storm_peaks(hours: Array, values: Array, threshold: float, separation: float) -> list[int]:
    """The index of each storm's peak; exceedances up to `separation` apart are one storm."""
    above = np.flatnonzero(values > threshold)
    storms = np.split(above, np.flatnonzero(np.diff(hours[above]) > separation) + 1)
    return [int(storm[values[storm].argmax()]) for storm in storms if len(storm)]


def hours_covered(hours: Array) -> Array:
    """The time that each value stands for: up to the next, or one interval if a gap follows."""
    intervals, steps = local_intervals(hours), np.diff(hours, append=np.inf)
    return np.where(steps <= np.maximum(LONGEST_BRIDGED, 1.5 * intervals), steps, intervals)


def years_observed(hours: Array) -> float:
    """The length of the record without its gaps. Its interval may change."""
    return float(hours_covered(hours).sum()) / HOURS_A_YEAR
