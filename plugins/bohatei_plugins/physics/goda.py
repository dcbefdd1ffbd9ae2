"""Goda's wave pressures on an upright wall, vectorised.

Equation numbers are those of Yoshioka and Nagao (2005), appendix E. Units are m, s and kPa.
"""

from __future__ import annotations

from typing import Self

import attrs
import numpy as np

from bohatei import Numeric, Section, Wave
from bohatei_plugins.physics.linear_waves import wavelength


def _sech(x: Numeric) -> Numeric:
    """1/cosh, without overflow in deep water."""
    decay = np.exp(-np.abs(x))
    return 2 * decay / (1 + decay**2)


def covering_factor(wave_height: Numeric, depth: Numeric) -> Numeric:
    """Pressure reduction λ1 = λ3 behind a full cover of blocks (Takahashi et al. 1990; E.17)."""
    return np.clip(1.2 - 2 / 3 * wave_height / depth, 0.8, 1.0)


def impulsive_coefficient(H: Numeric, h: Numeric, d: Numeric, B_M: Numeric, L: Numeric) -> Numeric:
    """Takahashi's αI = αI0·αI1 (E.10 to E.16)."""
    berm, mound = B_M / L - 0.12, (h - d) / h - 0.6
    delta11 = 0.93 * berm + 0.36 * mound
    delta22 = -0.36 * berm + 0.93 * mound
    delta1 = np.where(delta11 <= 0, 20, 15) * delta11
    delta2 = np.where(delta22 <= 0, 4.9, 3.0) * delta22
    alpha_I1 = _sech(delta1) * np.where(delta2 <= 0, np.cos(delta2), np.sqrt(_sech(delta2)))
    return np.minimum(H / d, 2.0) * np.maximum(alpha_I1, 0.0)


def breaking_coefficient(H: Numeric, h_b: Numeric, d: Numeric) -> Numeric:
    """α2 (E.7)."""
    return np.minimum((h_b - d) / (3 * h_b) * (H / d) ** 2, 2 * d / H)


@attrs.frozen(kw_only=True)
class Goda:
    """One wave at one wall. Depths are from still water: `h` to the seabed, `h_b` to the seabed
    5 H1/3 seaward, `h_base` (h') to the base and `d` to the top of the mound's armour."""

    H: Numeric
    L: Numeric
    h: Numeric
    h_b: Numeric
    h_base: Numeric
    d: Numeric
    B_M: Numeric
    cos_beta: Numeric
    w0: float
    """Unit weight of the water, kN/m³."""

    @classmethod
    def at(cls, wave: Wave, section: Section) -> Self:
        """The fields of `wave` may be arrays."""
        h = wave.water_level - wave.seabed_level
        return cls(
            H=wave.height,
            L=wavelength(wave.period, h, wave.gravity),
            h=h,
            h_b=h + 5 * wave.significant_height * wave.seabed_slope,
            h_base=wave.water_level - section.base_level,
            d=wave.water_level - wave.berm_level,
            B_M=wave.berm_width,
            cos_beta=np.cos(np.radians(wave.incidence)),
            w0=wave.water_density * wave.gravity / 1000,
        )

    @property
    def alpha1(self) -> Numeric:
        """E.6."""
        x = 4 * np.pi * self.h / self.L
        return 0.6 + 0.5 * (x * _sech(x) / np.tanh(x)) ** 2

    @property
    def alpha2(self) -> Numeric:
        return breaking_coefficient(self.H, self.h_b, self.d)

    @property
    def alpha3(self) -> Numeric:
        """E.8."""
        return 1 - self.h_base / self.h * (1 - _sech(2 * np.pi * self.h / self.L))

    @property
    def alpha_impulsive(self) -> Numeric:
        return impulsive_coefficient(self.H, self.h, self.d, self.B_M, self.L)

    @property
    def alpha_star(self) -> Numeric:
        """E.9."""
        return np.maximum(self.alpha2, self.alpha_impulsive)

    def profile(
        self, lambda1: Numeric = 1.0, lambda2: Numeric = 1.0, alpha_star: Numeric | None = None
    ) -> Profile:
        """E.1, E.2 and E.4."""
        alpha_star = self.alpha_star if alpha_star is None else alpha_star
        pulse = alpha_star * lambda2 * self.cos_beta**2
        p1 = 0.5 * (1 + self.cos_beta) * (self.alpha1 * lambda1 + pulse) * self.w0 * self.H
        eta_star = 0.75 * (1 + self.cos_beta) * lambda1 * self.H
        return Profile(p1=p1, p3=self.alpha3 * p1, eta_star=eta_star, h_base=self.h_base)

    def uplift_pressure(self, lambda3: Numeric = 1.0) -> Numeric:
        """pu at the seaward edge of the base (E.5)."""
        return 0.5 * (1 + self.cos_beta) * self.alpha1 * self.alpha3 * lambda3 * self.w0 * self.H


@attrs.frozen(kw_only=True)
class Profile:
    """Pressure over the height z above still water: p3 at the base, p1 at z = 0, none at η*."""

    p1: Numeric
    p3: Numeric
    eta_star: Numeric
    h_base: Numeric

    def pressure(self, z: Numeric) -> Numeric:
        below = self.p1 + (self.p1 - self.p3) * z / self.h_base
        above = self.p1 * np.maximum(1 - z / np.maximum(self.eta_star, 1e-12), 0.0)
        return np.where(z <= 0, below, above)

    def force(self, bottom: Numeric, top: Numeric) -> tuple[Numeric, Numeric]:
        """The force between two heights, and its moment about the base."""
        force = moment = 0.0
        for low, high in ((-self.h_base, 0.0), (0.0, self.eta_star)):
            z0, z1 = np.clip(bottom, low, high), np.clip(top, low, high)
            p0, p1, length = self.pressure(z0), self.pressure(z1), z1 - z0
            trapezium = (p0 + p1) / 2 * length
            force = force + trapezium
            moment = moment + trapezium * (z0 + self.h_base) + (p0 + 2 * p1) * length**2 / 6
        return force, moment
