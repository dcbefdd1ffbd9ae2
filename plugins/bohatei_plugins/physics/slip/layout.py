"""The arrays that pass between Python and the compiled code, and the names of their indices."""

from __future__ import annotations

from typing import Any, NamedTuple

METHODS = ("bishop", "fellenius", "bishop-at-one")
BISHOP, FELLENIUS, BISHOP_AT_ONE = range(3)

# The properties of a band of soil.
UNIT_WEIGHT, COHESION, GRADIENT, TAN_PHI = range(4)
# The loads on a strip: vertical, horizontal, and the moment of that about the surface.
PRESSURE, PUSH, MOMENT = range(3)
# The columns of a trial circle. ZONE and SHARE give its bulge, as `zones` explains.
ENTRY, EXIT, BULGE, VALUE, SHARE, ZONE = range(6)
COLUMNS = 6

FLATTEST = 0.01
"""The least bulge: an arc 4 cm deep in 10 m. Anything flatter is sliding, not a slip."""
LEAST_M_ALPHA = 0.2
"""Whitman and Bailey's (1967) limit, below which a slice's resistance is not believed."""
INADMISSIBLE = -1e30
"""The value of a circle that does not stay in the ground."""


class Layout(NamedTuple):
    """The geometry of a `Terrain`."""

    x: Any
    levels: Any
    layer_top: Any
    loaded: Any
    zone_floors: Any


class Limits(NamedTuple):
    """Where a search may go, and how hard it tries."""

    first_entry: float
    last_entry: float
    first_exit: float
    last_exit: float
    least_span: float
    attempts: int
    """Trial circles that are refined."""
    restarts: int
    """Of each refinement: a simplex can collapse on an edge, and a new one moves on."""
    slices: int
    method: int
