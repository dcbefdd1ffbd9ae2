"""A unit, a sign or a mark that a table of cases shows is applied, or stops the run."""

from pathlib import Path

import openpyxl
import pytest

import bohatei
from bohatei import InputError
from bohatei.input import parse_number, read_sheet

KEYS = ("name", "width", "crest_level", "tide_level", "seabed_slope")


def cells_of(folder, *rows, number_format=None):
    """The first case of a workbook with these rows; the format is that of its last cell."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    if number_format:
        book.active.cell(len(rows), len(rows[-1])).number_format = number_format
    book.save(folder / "book.xlsx")
    return read_sheet(Path(folder / "book.xlsx"), KEYS).rows[0].cells


def test_a_row_of_units_over_the_names_applies(tmp_path):
    cells = cells_of(tmp_path, [None, "ft", "(cm)"], KEYS[:3], ["A", 10, 50])
    assert cells == {"name": "A", "width": "10 ft", "crest_level": "50 cm"}


def test_a_row_of_units_over_a_records_names_applies(tmp_path):
    (tmp_path / "a.csv").write_text("JST,cm\ntime,level\n2021-01-01 09:00,150\n")
    record = bohatei.read_records(tmp_path / "a.csv", "sea_level")
    assert (str(record.times[0]), record.values[0]) == ("2021-01-01T00:00:00", 1.5)


@pytest.mark.parametrize("heading", ["Caisson (ft)", "Caisson, ft", "堤体 [cm]"])
def test_a_unit_over_a_group_stops(tmp_path, heading):
    with pytest.raises(InputError, match=r"row 1: .* above the header"):
        cells_of(tmp_path, [None, heading], ["name", "width (ft)", "crest_level"], ["A", 10, 5])


@pytest.mark.parametrize("heading", ["Caisson (m)", "Toe and foot", "Sections every 50 cm"])
def test_a_heading_that_changes_no_number_passes(tmp_path, heading):
    assert cells_of(tmp_path, [None, heading], KEYS[:2], ["A", 10])["width"] == "10"


@pytest.mark.parametrize(
    ("value", "number_format", "metres"),
    [
        (10, '"B="0.0" ft"', 3.048),
        (10, '0.0"\'"', 3.048),
        (10, '"ft "0.0', 3.048),
        (10, '"M="0.0', 10),
        (0.5, "-0.0", -0.5),
        (0.5, '"▲"0.0', -0.5),
        (-0.5, '0.0;"▲ "0.0', -0.5),
        (-0.5, r"0.00_);[Red]\(0.00\)", -0.5),
        (-50, '0" cm";-0" cm"', -0.5),
        (-0.5, '_-* #,##0.00_-;-* #,##0.00_-;_-* "-"??_-;_-@_-', -0.5),
        (0.5, '"D.L.+"0.0', 0.5),
        (1200, "#,##0.0", 1200),
    ],
)
def test_a_number_is_read_as_shown(tmp_path, value, number_format, metres):
    cells = cells_of(tmp_path, KEYS[:2], ["A", value], number_format=number_format)
    assert parse_number(cells["width"], "m") == pytest.approx(metres)


@pytest.mark.parametrize(
    ("value", "number_format"),
    [(0.5, '"D.L.-"0.0'), (-0.5, "0.0;0.0"), (-0.5, "-0.0"), (22000, "0.0,"), (10, '0" 尺"')],
)
def test_a_format_that_is_not_understood_stops(tmp_path, value, number_format):
    cells = cells_of(tmp_path, KEYS[:2], ["A", value], number_format=number_format)
    with pytest.raises(InputError, match="is not a number"):
        parse_number(cells["width"], "m")


@pytest.mark.parametrize("text", ["5¹", "5①", "①5", "13.4²", "4½", "５¹"])
def test_a_footnote_mark_is_no_digit(text):
    with pytest.raises(InputError, match="is not a number"):
        parse_number(text)


def test_a_power_in_a_unit_is_read():
    assert parse_number("１０ kN/m³", "kN/m3") == 10


def test_every_value_in_a_cell_needs_its_unit(tmp_path):
    with pytest.raises(InputError, match="row 2: tide_level: only some values in '2;3 ft'"):
        cells_of(tmp_path, ["tide_level"], ["2;3 ft"])
    assert cells_of(tmp_path, ["tide_level (ft)"], ["2;3 ft"]) == {"tide_level": "2 ft;3 ft"}


@pytest.mark.parametrize(("unit", "value"), [("‰", 10), ("1/n", 100), ("1:n", 100)])
def test_slopes(tmp_path, unit, value):
    cells = cells_of(tmp_path, [f"seabed_slope ({unit})"], [value])
    assert parse_number(cells["seabed_slope"]) == pytest.approx(0.01)
