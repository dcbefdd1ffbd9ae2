"""Active pressure of a level, cohesionless backfill on a vertical wall, vectorised."""

from __future__ import annotations

import math

import attrs
import numpy as np

from bohatei import Numeric

LEAST_SPARE = 0.005
"""φ - θ, in radians, down to which K is exact."""


def active_coefficient(friction_angle: float, wall_friction: float, seismic: Numeric) -> Numeric:
    """Mononobe and Okabe's K, which is Coulomb's with no earthquake. Angles are in degrees.

    At θ = φ no wedge stands, and K has an infinite slope. From 0.3° before that it goes on along
    its steep tangent, which FORM can follow.
    """
    phi, delta = math.radians(friction_angle), math.radians(wall_friction)

    def exact(theta: Numeric) -> Numeric:
        lean = np.cos(delta + theta)
        root = np.sqrt(math.sin(phi + delta) * np.maximum(np.sin(phi - theta), 0) / lean)
        return np.cos(phi - theta) ** 2 / (np.cos(theta) * lean * (1 + root) ** 2)

    theta, last = np.arctan(seismic), phi - LEAST_SPARE
    slope = (exact(last) - exact(last - 1e-7)) / 1e-7
    return exact(np.minimum(theta, last)) + slope * np.maximum(theta - last, 0)


def apparent_seismic(
    seismic: Numeric, stress: Numeric, thickness: Numeric, saturated: Numeric, submerged: Numeric
) -> Numeric:
    """k' of a layer under water, whose pore water shakes with it but adds no weight.

    `stress` is the effective vertical stress on top of the layer.
    """
    return seismic * (2 * stress + saturated * thickness) / (2 * stress + submerged * thickness)


@attrs.frozen
class Layer:
    """A stretch of the wall with one K. Heights are above the base, pressures horizontal."""

    name: str
    bottom: Numeric
    top: Numeric
    seismic: Numeric
    coefficient: Numeric
    lower: Numeric
    upper: Numeric

    @property
    def force(self) -> Numeric:
        return (self.upper + self.lower) / 2 * (self.top - self.bottom)

    @property
    def height(self) -> Numeric:
        """Of the centroid of the trapezium."""
        total = self.upper + self.lower
        share = (2 * self.upper + self.lower) / (3 * total + (total == 0))
        return self.bottom + share * (self.top - self.bottom)
