"""Marginal distributions, as maps from a standard normal variable."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar

import attrs
import numpy as np

from bohatei.arrays import Numeric
from bohatei.errors import InputError


class Distribution(ABC):
    family: ClassVar[str]
    mean: float
    sd: float

    @abstractmethod
    def from_standard(self, u: Numeric) -> Numeric:
        """x = F⁻¹(Φ(u)), exact in both tails."""

    @abstractmethod
    def to_standard(self, x: Numeric) -> Numeric:
        """u = Φ⁻¹(F(x))."""

    @classmethod
    def from_input(cls, data: Any) -> Distribution:
        """Lets a setting have the type `Distribution`."""
        return distribution_from(data)


@attrs.frozen
class Normal(Distribution):
    family: ClassVar[str] = "normal"
    mean: float
    sd: float

    def from_standard(self, u: Numeric) -> Numeric:
        return self.mean + self.sd * u

    def to_standard(self, x: Numeric) -> Numeric:
        return (x - self.mean) / self.sd


@attrs.frozen
class Constant(Distribution):
    family: ClassVar[str] = "constant"
    mean: float
    sd: float = attrs.field(default=0.0, init=False)

    def from_standard(self, u: Numeric) -> Numeric:
        return np.full(np.shape(u), self.mean)

    def to_standard(self, x: Numeric) -> Numeric:
        return np.zeros(np.shape(x))


def distribution_from(
    data: Any, characteristic: float | None = None, default: Distribution | None = None
) -> Distribution:
    """A distribution from a number, a table of an input file, or a Distribution.

    `bias` and `cov` are relative to `characteristic`. A moment that the table leaves out is
    that of `default`.
    """
    if isinstance(data, Distribution):
        return data
    if not isinstance(data, Mapping):
        return Constant(float(data))
    if data.get("distribution", "normal") != "normal":
        raise InputError(f"'{data['distribution']}' is not known", "Use normal.", "distribution")
    if "bias" in data and characteristic is not None:
        mean = float(data["bias"]) * characteristic
    else:
        mean = float(data.get("mean", default.mean if default else characteristic))
    cov = float(data.get("cov", default.sd / abs(default.mean) if default and default.mean else 0))
    sd = float(data.get("sd", cov * abs(mean)))
    return Normal(mean, sd) if sd else Constant(mean)
