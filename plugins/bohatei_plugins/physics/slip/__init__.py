"""Circular slip by the method of slices. numba loads at the first search."""

from bohatei_plugins.physics.slip.family import slip_margin
from bohatei_plugins.physics.slip.search import Circle, Search, Slip, Strengths
from bohatei_plugins.physics.slip.terrain import Terrain, sublayer_levels

__all__ = ["Circle", "Search", "Slip", "Strengths", "Terrain", "slip_margin", "sublayer_levels"]
