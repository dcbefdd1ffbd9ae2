"""Results, and the blocks from which the terminal and the report are both drawn."""

from bohatei.report.blocks import (
    Block,
    Column,
    Fact,
    Facts,
    Figure,
    Formula,
    Heading,
    Notes,
    Paragraph,
    Say,
    Table,
    Verdict,
)
from bohatei.report.result import Result
from bohatei.report.serialise import plain, unserialised

__all__ = [
    "Block",
    "Column",
    "Fact",
    "Facts",
    "Figure",
    "Formula",
    "Heading",
    "Notes",
    "Paragraph",
    "Result",
    "Say",
    "Table",
    "Verdict",
    "plain",
    "unserialised",
]
