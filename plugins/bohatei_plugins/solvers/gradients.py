"""Gradients of a margin in standard normal space."""

from __future__ import annotations

import functools
from collections.abc import Callable

import numpy as np

from bohatei import Array

STEP = 1e-4
"""Of central differences, in standard deviations."""


def gradients(evaluate: Callable[[Array], Array], u: Array) -> tuple[Array, Array]:
    """Margins and gradients at the rows of `u`; `evaluate` gets each row's points together."""
    count, n = u.shape
    g = evaluate((u[:, None] + _offsets(n)).reshape(-1, n)).reshape(count, -1)
    return g[:, 0], (g[:, 1 : n + 1] - g[:, n + 1 :]) / (2 * STEP)


@functools.cache
def _offsets(n: int) -> Array:
    return STEP * np.vstack((np.zeros(n), np.eye(n), -np.eye(n)))
