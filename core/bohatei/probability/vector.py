"""The joint distribution of a problem's variables."""

from __future__ import annotations

from collections.abc import Mapping

import attrs
import numpy as np

from bohatei.arrays import Array
from bohatei.probability.distributions import Distribution
from bohatei.settings import setting


@attrs.frozen(kw_only=True)
class Correlation:
    between: tuple[str, str] = setting("The two variables.")
    rho: float = setting("Their correlation coefficient.", at_least=-1, at_most=1)


@attrs.frozen
class RandomVector:
    """Maps independent standard normal points to values; a column for each of `names`."""

    marginals: Mapping[str, Distribution]
    correlations: tuple[Correlation, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        """The variables that vary; constants take no column."""
        return tuple(name for name, marginal in self.marginals.items() if marginal.sd > 0)

    @property
    def dimension(self) -> int:
        return len(self.names)

    def values(self, u: Array) -> dict[str, Array]:
        """Samples of every variable, constants too, for `u` of shape (samples, dimension)."""
        columns = dict(zip(self.names, u.T, strict=True))
        return {
            name: marginal.from_standard(columns.get(name, np.zeros(len(u))))
            for name, marginal in self.marginals.items()
        }

    def sensitivities(self, direction: Array) -> dict[str, float]:
        """Each variable's correlation with the linearised margin (Yoshioka and Nagao, eq. 8)."""
        return dict(zip(self.names, direction.tolist(), strict=True))
