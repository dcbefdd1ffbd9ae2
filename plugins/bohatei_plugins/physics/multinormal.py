"""Probabilities of correlated normal half-spaces, under their released names."""

from bohatei.probability import joint_probability, union_probability

__all__ = ["joint_probability", "union_probability"]
