"""How often a record was sampled, where that may change along the record."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from bohatei import Array

LONGEST_INTERVAL = 24.0
"""Hours. Values further apart than this are no series."""
_NEIGHBOURS = 5
_FINEST_ROUNDED = 120  # s
_LEAST_SHARE = 0.05


def to_the_minute(times: NDArray[np.datetime64]) -> NDArray[np.int64]:
    """Seconds since 1970, rounded to the minute unless the values are only seconds apart.

    A time that was stored as a fraction of a day comes back as 00:59:59 for 01:00.
    """
    seconds = times.astype("M8[s]").astype(np.int64)
    if (seconds % 60).any() and len(seconds) > 1 and np.median(np.diff(seconds)) >= _FINEST_ROUNDED:
        return (seconds + 30) // 60 * 60
    return seconds


def local_intervals(hours: Array) -> Array:
    """The interval at which the record was being sampled after each of its ascending times.

    It is the median of the eleven steps around. So a long step among short ones is a gap, while
    a run of six long steps is a change of interval.
    """
    steps = np.diff(hours)
    if not steps.size:
        return np.ones(len(hours))
    intervals = steps.copy()
    longer = np.flatnonzero(steps > steps.min())
    around = sliding_window_view(np.pad(steps, _NEIGHBOURS, "reflect"), 2 * _NEIGHBOURS + 1)
    intervals[longer] = np.minimum(steps[longer], np.median(around[longer], axis=1))
    intervals[intervals > LONGEST_INTERVAL] = min(np.median(steps), LONGEST_INTERVAL)
    return np.append(intervals, intervals[-1])


def main_intervals(intervals: Array) -> list[float]:
    """Those that hold for a twentieth of the time or more, ascending, in hours."""
    minutes, counts = np.unique(np.round(60 * intervals), return_counts=True)
    time = minutes * counts
    return [float(interval) / 60 for interval in minutes[time >= _LEAST_SHARE * time.sum()]]
