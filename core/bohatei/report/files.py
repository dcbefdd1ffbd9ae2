"""Writing results to files."""

from __future__ import annotations

import csv
import io
import math
import os
from collections.abc import Iterable
from pathlib import Path

from bohatei.errors import InputError
from bohatei.report.blocks import Cell
from bohatei.report.result import Result

SUFFIXES = (".json", ".csv", ".xlsx")


def check_destination(path: Path, suffixes: Iterable[str], inputs: Iterable[Path] = ()) -> None:
    """Refuse, before any work, a path that cannot or must not be written."""
    if path.suffix.lower() not in suffixes:
        raise InputError("unknown kind of file", f"End it in {', '.join(suffixes)}.", "", str(path))
    if not path.parent.is_dir():
        raise InputError("its folder does not exist", "Create it first.", source=str(path))
    if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
        raise InputError("it is an input of this run", "Choose another name.", source=str(path))


def write_atomically(path: Path, content: bytes) -> None:
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    except OSError as error:
        remedy = "Close it in other programs, or choose another place."
        raise InputError(f"cannot be written ({error.strerror})", remedy, "", str(path)) from None
    finally:
        partial.unlink(missing_ok=True)


def save(result: Result, path: Path) -> None:
    """As JSON, or as a table for a spreadsheet in which text stays text."""
    check_destination(path, SUFFIXES)
    if path.suffix.lower() == ".json":
        write_atomically(path, result.to_json().encode())
        return
    rows = list(result.rows())
    columns = list(dict.fromkeys(key for row in sorted(rows, key=len)[::-1] for key in row))
    write_table(path, [columns, *([row.get(key) for key in columns] for row in rows)])


def write_table(path: Path, rows: Iterable[Iterable[Cell]]) -> None:
    """As CSV or xlsx, by the suffix."""
    table = [[_finite(cell) for cell in row] for row in rows]
    write_atomically(path, _csv(table) if path.suffix.lower() == ".csv" else _xlsx(table))


def _finite(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return "".join(c if c >= " " else " " for c in cell)
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell


def _csv(table: list[list[Cell]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer).writerows(
        [f"'{c}" if isinstance(c, str) and c.lstrip().startswith(tuple("=+-@")) else c for c in row]
        for row in table
    )
    return buffer.getvalue().encode("utf-8-sig")  # the mark tells Excel that it is UTF-8


def _xlsx(table: list[list[Cell]]) -> bytes:
    import openpyxl

    book, buffer = openpyxl.Workbook(), io.BytesIO()
    sheet = book.active
    for row in table:
        sheet.append(row)
    for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
        cell.data_type = "s"
    for column in sheet.iter_cols(max_row=200):
        # Wide enough that Excel shows neither ### nor a clipped name.
        widest = max(len(c.value.encode("cp932", "replace")) for c in column if c.data_type == "s")
        sheet.column_dimensions[column[0].column_letter].width = min(max(widest + 2, 12), 40)
    sheet.freeze_panes = "B2"
    book.save(buffer)
    return buffer.getvalue()
