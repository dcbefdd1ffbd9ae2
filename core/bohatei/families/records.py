"""Readers of measured records."""

from __future__ import annotations

from typing import ClassVar

from bohatei.families.base import Plugin


class RecordReader(Plugin):
    kind: ClassVar[str] = "record-reader"
