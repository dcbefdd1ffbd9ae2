"""The frozen values that pass from a case to its limit states."""

from bohatei.model.loads import Force, Loads, Pressure, Resultant, Wave
from bohatei.model.section import Assumed, Ground, Part, Point, Section, Soil, Stratum
from bohatei.model.variables import Factors, Variable

__all__ = [
    "Assumed",
    "Factors",
    "Force",
    "Ground",
    "Loads",
    "Part",
    "Point",
    "Pressure",
    "Resultant",
    "Section",
    "Soil",
    "Stratum",
    "Variable",
    "Wave",
]
