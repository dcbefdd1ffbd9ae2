"""Any text file or workbook as cells or as lines. Every command's tables come through here."""

from __future__ import annotations

import csv
import io
import itertools
import zipfile
from pathlib import Path

from bohatei.errors import InputError
from bohatei.input.textfiles import MOST_BYTES, decoded, read_bytes

Grid = list[list[str]]

MOST_LINES = 200_000
MOST_UNPACKED = 200_000_000
_WORKBOOK, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

BLANKS = frozenset({"", "-", "--", "–", "—", "―", "‐", "ー", "n/a", "na", "null"})
"""What people write for an empty cell, in lower case."""
MISSING = BLANKS | {"#n/a", "nan", "mm", "///", "×", "欠測"}
"""And what instruments write for a missing measurement."""
SUMMARIES = frozenset(
    {"mean", "average", "total", "sum", "max", "min", "sd", "平均", "合計", "最大", "最小"}
)
"""The labels of rows that sum up the others."""


def read_grids(path: Path) -> list[Grid]:
    """Rows of cells: a grid for each sheet of a workbook, or for each separator of a text."""
    content = _content(path, MOST_BYTES, MOST_LINES)
    if not isinstance(content, str):
        return content
    try:
        return [
            list(itertools.islice(reader, MOST_LINES))
            for mark in ",;\t|"
            for reader in [csv.reader(io.StringIO(content), delimiter=mark, skipinitialspace=True)]
        ]
    except csv.Error as error:
        raise InputError(f"it is not a table ({error})", "Check its quotes.") from None


def read_lines(path: Path, most_bytes: int = MOST_BYTES) -> list[str]:
    """The lines of a text, or a workbook's longest sheet with tabs between its cells."""
    content = _content(path, most_bytes, None)
    if isinstance(content, str):
        return content.splitlines()
    return ["\t".join(row) for row in max(content, key=len, default=[])]


def _content(path: Path, most_bytes: int, most_rows: int | None) -> str | list[Grid]:
    raw = read_bytes(path, most_bytes)
    if raw.startswith(_OLD_WORKBOOK):
        remedy = "Save it as .xlsx or CSV, without a password."
        raise InputError("it is an old or encrypted Excel file", remedy, source=str(path))
    return _sheets(raw, most_rows) if raw.startswith(_WORKBOOK) else decoded(raw, path)


def _sheets(raw: bytes, most_rows: int | None) -> list[Grid]:
    import openpyxl

    file = io.BytesIO(raw)
    try:
        if sum(item.file_size for item in zipfile.ZipFile(file).infolist()) > MOST_UNPACKED:
            raise ValueError(f"it unpacks to over {MOST_UNPACKED // 10**6} MB")
        return [
            [
                ["" if value is None else str(value) for value in row]
                for row in itertools.islice(sheet.values, most_rows)
            ]
            for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True)
        ]
    except Exception as error:  # openpyxl raises many kinds for a damaged file
        remedy = "Save the sheet by itself, as .xlsx or CSV."
        raise InputError(f"it is not a usable workbook ({error})", remedy) from None
