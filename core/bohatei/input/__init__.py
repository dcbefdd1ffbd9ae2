"""Reading users' files. Every command goes through these functions."""

from bohatei.input.documents import Source, load_document, refuse_overrides, with_overrides
from bohatei.input.grids import MISSING, SUMMARIES, read_grids, read_lines
from bohatei.input.numbers import parse_number
from bohatei.input.structuring import normal_name, structure
from bohatei.input.tables import Row, Sheet, is_table, read_sheet
from bohatei.input.textfiles import read_text

__all__ = [
    "MISSING",
    "SUMMARIES",
    "Row",
    "Sheet",
    "Source",
    "is_table",
    "load_document",
    "normal_name",
    "parse_number",
    "read_grids",
    "read_lines",
    "read_sheet",
    "read_text",
    "refuse_overrides",
    "structure",
    "with_overrides",
]
