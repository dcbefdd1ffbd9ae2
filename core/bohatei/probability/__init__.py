"""Distributions, random vectors, problems and estimates."""

from bohatei.probability.distributions import Constant, Distribution, Normal, distribution_from
from bohatei.probability.estimate import Estimate, Status, SystemEstimate, beta_of, pf_of
from bohatei.probability.problem import Margin, Problem
from bohatei.probability.vector import Correlation, RandomVector

__all__ = [
    "Constant",
    "Correlation",
    "Distribution",
    "Estimate",
    "Margin",
    "Normal",
    "Problem",
    "RandomVector",
    "Status",
    "SystemEstimate",
    "beta_of",
    "distribution_from",
    "pf_of",
]
