"""Damage models for the storm-by-storm lifetime engine."""

from __future__ import annotations

from typing import ClassVar

from bohatei.families.base import Plugin


class DamageModel(Plugin):
    kind: ClassVar[str] = "damage-model"
