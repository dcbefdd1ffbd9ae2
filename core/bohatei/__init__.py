"""Reliability-based design of breakwaters.

The public API is what this module, `bohatei.probability`, `bohatei.input`, `bohatei.report`,
`bohatei.registry`, `bohatei.testing` and the modules of `bohatei.studies` offer. Plugins may also
use the formulas in `bohatei_plugins.physics`.
"""

from bohatei.arrays import Array, Numeric, Values
from bohatei.errors import BohateiError, InputError, PluginError, did_you_mean, in_source, under_key
from bohatei.families.base import Plugin
from bohatei.families.command import Command
from bohatei.families.design import DesignRule, Requirement
from bohatei.families.executor import Executor
from bohatei.families.lifetime import DamageModel, Exposure, Increment
from bohatei.families.limit_state import Check, Derived, LimitState
from bohatei.families.methods import ReliabilityMethod, SystemMethod
from bohatei.families.records import Record, RecordReader
from bohatei.families.structure import StructureType
from bohatei.families.transformation import WaveHeights, WaveTransformation
from bohatei.families.validation import Comparison, Validation
from bohatei.families.waves import WaveForceModel
from bohatei.hookspecs import hookimpl
from bohatei.input.cases import load_case, load_cases
from bohatei.input.choices import reading
from bohatei.input.records import read_records, read_stations
from bohatei.input.saving import save_case
from bohatei.model import (
    Assumed,
    Factors,
    Force,
    Ground,
    Loads,
    Part,
    Point,
    Pressure,
    Resultant,
    Section,
    Soil,
    Stratum,
    Variable,
    Wave,
)
from bohatei.model.case import Case, Situation
from bohatei.model.climate import Climate, Storm
from bohatei.model.factor_set import TypeFactors, factors_for
from bohatei.model.loaded import Model
from bohatei.probability import (
    Distribution,
    Estimate,
    Margin,
    Problem,
    RandomVector,
    Status,
    SystemEstimate,
)
from bohatei.registry import plugin, registered
from bohatei.report import Result
from bohatei.run import Run
from bohatei.settings import setting, unusual_settings
from bohatei.studies.assess import assess
from bohatei.studies.calibrate import calibrate
from bohatei.studies.design import design
from bohatei.studies.lifetime import lifetime
from bohatei.studies.solve import load_problem, solve
from bohatei.studies.sweep import sweep
from bohatei.text import Text, joined
from bohatei.usual import unusual

__version__ = "0.2.0"

__all__ = [
    "Array",
    "Assumed",
    "BohateiError",
    "Case",
    "Check",
    "Climate",
    "Command",
    "Comparison",
    "DamageModel",
    "Derived",
    "DesignRule",
    "Distribution",
    "Estimate",
    "Executor",
    "Exposure",
    "Factors",
    "Force",
    "Ground",
    "Increment",
    "InputError",
    "LimitState",
    "Loads",
    "Margin",
    "Model",
    "Numeric",
    "Part",
    "Plugin",
    "PluginError",
    "Point",
    "Pressure",
    "Problem",
    "RandomVector",
    "Record",
    "RecordReader",
    "ReliabilityMethod",
    "Requirement",
    "Result",
    "Resultant",
    "Run",
    "Section",
    "Situation",
    "Soil",
    "Status",
    "Storm",
    "Stratum",
    "StructureType",
    "SystemEstimate",
    "SystemMethod",
    "Text",
    "TypeFactors",
    "Validation",
    "Values",
    "Variable",
    "Wave",
    "WaveForceModel",
    "WaveHeights",
    "WaveTransformation",
    "assess",
    "calibrate",
    "design",
    "did_you_mean",
    "factors_for",
    "hookimpl",
    "in_source",
    "joined",
    "lifetime",
    "load_case",
    "load_cases",
    "load_problem",
    "plugin",
    "read_records",
    "read_stations",
    "reading",
    "registered",
    "save_case",
    "setting",
    "solve",
    "sweep",
    "under_key",
    "unusual",
    "unusual_settings",
]
