"""Two correlated actions in standard normal space (Japanese port standard, eq. 3.41-3.43)."""

from __future__ import annotations

import math

import numpy as np

from bohatei.probability import Phi_inverse

FITTED_COVS = (0.1, 0.5)


def exact_sum(rho: float, return_period: float) -> float:
    """E_Z, the return value of the sum of two standard normal variables."""
    return -float(Phi_inverse(np.array(1 / return_period))) * math.sqrt(2 + 2 * rho)


def linear_sum(rho: float, return_period: float) -> float:
    """Eq. 3.41 for any return period: the chord of E_Z from ρ' = 0 to 1."""
    return (1 - rho) * exact_sum(0, return_period) + rho * exact_sum(1, return_period)


def fitted_ratio(rho: float, Vi: float, Vj: float) -> float:
    """Eq. 3.43: Liu and Der Kiureghian's ρ'/ρ for two Weibull variables."""
    own = sum(-0.200 * V + 0.337 * V**2 + 0.007 * rho * V for V in (Vi, Vj))
    return 1.063 - 0.004 * rho - 0.001 * rho**2 + own - 0.007 * Vi * Vj
