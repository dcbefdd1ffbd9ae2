"""Linear wave theory."""

from __future__ import annotations

import numpy as np

from bohatei import Numeric

GRAVITY = 9.8
"""m/s², as in the Japanese port standard."""


def wavelength(period: Numeric, depth: Numeric, gravity: float = GRAVITY) -> Numeric:
    """L from the dispersion relation kh·tanh(kh) = ω²h/g."""
    deep = (2 * np.pi / period) ** 2 * depth / gravity
    kh = deep / np.sqrt(np.tanh(deep))  # Eckart's start, within 5 %
    for _ in range(4):  # Newton's method reaches rounding error from there
        tanh = np.tanh(kh)
        kh = kh - (kh * tanh - deep) / (tanh + kh * (1 - tanh**2))
    return 2 * np.pi * depth / kh
