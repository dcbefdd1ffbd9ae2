"""Shuto's non-linear shoaling. r = h/L0 and s = H0'/L0."""

from __future__ import annotations

import functools
import math

import numpy as np

from bohatei import Numeric
from bohatei_plugins.physics.linear_waves import wavelength


def linear_shoaling(r: Numeric) -> Numeric:
    kh = np.minimum(2 * np.pi * r / wavelength(1.0, r, 2 * np.pi), 50)
    return (np.tanh(kh) * (1 + 2 * kh / np.sinh(2 * kh))) ** -0.5


@functools.lru_cache(maxsize=256)
def _limits(s: float) -> tuple[float, float, float]:
    """r30, Ks there, and r50."""
    r30 = 0.1
    for _ in range(30):
        r30 = math.sqrt(2 * math.pi / 30 * s * linear_shoaling(r30))
    K30 = float(linear_shoaling(r30))
    return r30, K30, (2 * math.pi / 50 * s * K30 * r30 ** (2 / 7)) ** (7 / 16)


def shoaling(r: Numeric, s: float) -> Numeric:
    r30, K30, r50 = _limits(s)
    K50, root = K30 * (r30 / r50) ** (2 / 7), math.sqrt(2 * math.pi * s)
    C50 = K50 * r50**1.5 * (root * math.sqrt(K50) - 2 * math.sqrt(3) * r50)
    shallow = np.minimum(r, r50)
    B, C = 2 * math.sqrt(3) * shallow / root, C50 / (root * shallow**1.5)
    y = B + np.cbrt(C)  # √Ks from above, where Newton's method on y²(y - B) = C cannot overshoot
    for _ in range(6):
        y = y - (y**2 * (y - B) - C) / (y * (3 * y - 2 * B))
    return np.where(
        r >= r30, linear_shoaling(r), np.where(r >= r50, K30 * (r30 / r) ** (2 / 7), y**2)
    )
