"""The 60 constituents of Japanese practice, with Schureman's arguments and nodal corrections."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from bohatei import Array

Phasors = NDArray[np.complex128]

# The mean sun's hour angle T and the longitudes s, h, p, p1 and N: degrees at J2000, and a century.
_AT_J2000 = np.array([0.0, 218.3165, 280.4665, 83.3532, 282.9373, 125.0445])
_RATES = np.array([360.0 * 36525, 481267.8813, 36000.7698, 4069.0137, 1.7195, -1934.1363])
_CENTURY = 36525 * 24
_J2000 = 262980  # hours since 1970

# f = sum of a_k cos kN from k = 0; u = sum of b_k sin kN from k = 1, in degrees (Doodson 1928).
_NODAL = {
    "Mm": ((1.0, -0.1300, 0.0013, 0.0), (0.0, 0.0, 0.0)),
    "Mf": ((1.0429, 0.4135, -0.0040, 0.0), (-23.74, 2.68, -0.38)),
    "O1": ((1.0089, 0.1871, -0.0147, 0.0014), (10.80, -1.34, 0.19)),
    "K1": ((1.0060, 0.1150, -0.0088, 0.0006), (-8.86, 0.68, -0.07)),
    "J1": ((1.0129, 0.1676, -0.0170, 0.0016), (-12.94, 1.34, -0.19)),
    "OO1": ((1.1027, 0.6504, 0.0317, -0.0014), (-36.68, 4.02, -0.57)),
    "M2": ((1.0004, -0.0373, 0.0002, 0.0), (-2.14, 0.0, 0.0)),
    "K2": ((1.0241, 0.2863, 0.0083, -0.0015), (-17.74, 0.68, -0.04)),
}

# Multiples of T, s, h, p, p1; a constant in degrees; whose nodal correction applies.
# The larger come first: of two that a record cannot separate, the earlier is kept.
_ASTRONOMICAL = {
    "M2": ((2, -2, 2, 0, 0), 0, "M2"),
    "K1": ((1, 0, 1, 0, 0), -90, "K1"),
    "S2": ((2, 0, 0, 0, 0), 0, ""),
    "O1": ((1, -2, 1, 0, 0), 90, "O1"),
    "Sa": ((0, 0, 1, 0, 0), 0, ""),
    "P1": ((1, 0, -1, 0, 0), 90, ""),
    "N2": ((2, -3, 2, 1, 0), 0, "M2"),
    "K2": ((2, 0, 2, 0, 0), 0, "K2"),
    "Q1": ((1, -3, 1, 1, 0), 90, "O1"),
    "Ssa": ((0, 0, 2, 0, 0), 0, ""),
    "nu2": ((2, -3, 4, -1, 0), 0, "M2"),
    "mu2": ((2, -4, 4, 0, 0), 0, "M2"),
    "L2": ((2, -1, 2, -1, 0), 180, "L2"),
    "T2": ((2, 0, -1, 0, 1), 0, ""),
    "2N2": ((2, -4, 2, 2, 0), 0, "M2"),
    "J1": ((1, 1, 1, -1, 0), -90, "J1"),
    "M1": ((1, -1, 1, 0, 0), -90, "M1"),
    "OO1": ((1, 2, 1, 0, 0), -90, "OO1"),
    "Mf": ((0, 2, 0, 0, 0), 0, "Mf"),
    "Mm": ((0, 1, 0, -1, 0), 0, "Mm"),
    "M3": ((3, -3, 3, 0, 0), 0, "M3"),
    "rho1": ((1, -3, 3, -1, 0), 90, "O1"),
    "sigma1": ((1, -4, 3, 0, 0), 90, "O1"),
    "2Q1": ((1, -4, 1, 2, 0), 90, "O1"),
    "lambda2": ((2, -1, 0, 1, 0), 180, "M2"),
    "S1": ((1, 0, 0, 0, 0), 0, ""),
    "pi1": ((1, 0, -2, 0, 1), 90, ""),
    "phi1": ((1, 0, 3, 0, 0), -90, ""),
    "psi1": ((1, 0, 2, 0, -1), -90, ""),
    "chi1": ((1, -1, 3, -1, 0), -90, "J1"),
    "theta1": ((1, 1, -1, 1, 0), -90, "J1"),
    "R2": ((2, 0, 1, 0, -1), 180, ""),
}
# Shallow-water tides, as sums and differences of those above.
_COMPOUND = {
    "M4": "M2 M2",
    "MS4": "M2 S2",
    "MN4": "M2 N2",
    "MK3": "M2 K1",
    "MO3": "M2 O1",
    "M6": "M2 M2 M2",
    "2MS6": "M2 M2 S2",
    "MSf": "S2 -M2",
    "MP1": "M2 -P1",
    "SO1": "S2 -O1",
    "MNS2": "M2 N2 -S2",
    "OQ2": "O1 Q1",
    "OP2": "O1 P1",
    "MKS2": "M2 K2 -S2",
    "MSN2": "M2 S2 -N2",
    "KJ2": "K1 J1",
    "2SM2": "S2 S2 -M2",
    "SO3": "S2 O1",
    "SK3": "S2 K1",
    "SN4": "S2 N2",
    "MK4": "M2 K2",
    "S4": "S2 S2",
    "SK4": "S2 K2",
    "2MN6": "M2 M2 N2",
    "MSN6": "M2 S2 N2",
    "2MK6": "M2 M2 K2",
    "2SM6": "S2 S2 M2",
    "MSK6": "M2 S2 K2",
}

NAMES = (*_ASTRONOMICAL, *_COMPOUND)
_PARTS = [_COMPOUND.get(name, name).split() for name in NAMES]
_SIGNS = np.array([[p.count(n) - p.count(f"-{n}") for n in _ASTRONOMICAL] for p in _PARTS])
_MULTIPLES = np.array([multiples for multiples, _, _ in _ASTRONOMICAL.values()])
_CONSTANTS = np.array([constant for _, constant, _ in _ASTRONOMICAL.values()])
SPEEDS: Array = _SIGNS @ _MULTIPLES @ _RATES[:5] / _CENTURY
"""Degrees an hour."""


def _angles(hour: float) -> Array:
    return (_AT_J2000 + _RATES * (hour - _J2000) / _CENTURY) % 360


def equilibrium(hour: float, nodal_hour: float) -> Phasors:
    """f exp i(V + u) at Greenwich: V at `hour`, f and u at `nodal_hour` (UTC, since 1970)."""
    _, _, _, p, _, N = np.radians(_angles(nodal_hour))
    kN = N * np.arange(4)
    nodal = {
        name: np.dot(f, np.cos(kN)) * np.exp(1j * np.radians(np.dot(u, np.sin(kN[1:]))))
        for name, (f, u) in _NODAL.items()
    }
    L2_terms = np.exp(1j * np.array([2 * p, 2 * p - N, 2 * p - 2 * N, N]))
    nodal["L2"] = 1 - np.dot([0.2505, 0.1102, 0.0156, 0.0370], L2_terms)
    M1 = np.exp(1j * p) + 0.2 * np.exp(1j * (p - N))
    nodal |= {"M1": M1 + M1.real, "M3": nodal["M2"] ** 1.5, "": 1.0}
    fu = np.array([nodal[like] for _, _, like in _ASTRONOMICAL.values()])
    argument = np.radians(_MULTIPLES @ _angles(hour)[:5] + _CONSTANTS) + np.angle(fu)
    phasors: Phasors = np.exp(np.abs(_SIGNS) @ np.log(np.abs(fu)) + 1j * (_SIGNS @ argument))
    return phasors
