"""What a plain table only hints at: zones, units, columns, stations and false values."""

from datetime import datetime

import numpy as np
import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from bohatei import InputError, read_records
from bohatei_plugins.commands.tide import tide

NINE, MIDNIGHT = "2021-01-01 09:00", "2021-01-01T00:00:00"
HOURS = np.arange(2000)
TIDE = (80 * np.cos(0.5059 * HOURS) + 30 * np.cos(0.2625 * HOURS)).round()
WAVES = np.exp(0.6 * np.sin(HOURS / 17) + 0.4 * np.sin(HOURS / 7.3)).round(2)


@pytest.fixture
def read(tmp_path):
    def run(*lines, quantity="sea_level", **options):
        (tmp_path / "a.csv").write_text("\n".join(lines), encoding="utf-8")
        return read_records(tmp_path / "a.csv", quantity, **options)

    return run


def table(name, values, hours=HOURS):
    return {"time (UTC)": np.datetime64("2021-01-01T00") + hours, name: values}


@pytest.mark.parametrize(
    "line",
    [
        "Time zone: Local standard time (add 9 hours to get UTC)",
        "Times are local, not UTC",
        "Times are local. Subtract 9 hours for UTC.",
        "UTCとの時差: +9時間",
        "Time zone: UTC 9",
        "Time zone: 9 hours east of Greenwich",
    ],
)
def test_a_mention_of_utc_is_no_zone(read, line):
    with pytest.raises(InputError, match=f"{line[-3:]}' does not settle".replace(")", r"\)")):
        read(line, "time,level", f"{NINE},1")
    assert str(read(line, "time,level", f"{NINE},1", utc_offset=9).times[0]) == MIDNIGHT


def test_a_note_against_the_headers_utc_warns(read):
    record = read("Times are local (not UTC)", "time (UTC),level", f"{NINE},1")
    assert "though the file also says" in record.warnings[0]


@pytest.mark.parametrize(
    "lines",
    [
        ("Time zone: UTC+5.30", "time,level", "2021-01-01 05:30,1"),
        ("Station 8725520: 10-minute values in GMT", "time,level", "2021-01-01 00:00,1"),
        ("time,utc_offset,level", f"{NINE},9,1"),
        ("time (JST),level", "2021/01/01 AM 09:00,1"),
        ("date,time (UTC+9:30),level", "01.01.2021,09.30,1"),
        ("date,time (UTC+13),AM/PM,level", "2021-01-01,01:00,PM,1"),
    ],
)
def test_times(read, lines):
    record = read(*lines)
    assert (str(record.times[0]), record.warnings) == (MIDNIGHT, ())


def test_a_zone_in_a_cells_format_and_days_from_1904(tmp_path):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    book.active.append(["time", "level"])
    book.active.append([42735, 1])
    book.save(tmp_path / "a.xlsx")
    record = read_records(tmp_path / "a.xlsx", "sea_level")
    assert str(record.times[0]) == MIDNIGHT
    assert "counted from 1904" in record.warnings[0]
    book.active["A2"] = datetime(2021, 1, 1, 9)
    book.active["A2"].number_format = 'yyyy-mm-dd hh:mm" JST"'
    book.save(tmp_path / "a.xlsx")
    assert str(read_records(tmp_path / "a.xlsx", "sea_level").times[0]) == MIDNIGHT


@pytest.mark.parametrize("shift", [0, 1])
def test_summer_time_shows_in_the_tide(shift):
    hours = np.arange(0, 8760, 3)
    in_summer = (hours > 86 * 24) & (hours < 303 * 24)
    levels = np.cos(np.radians(28.9841042) * (hours - shift * in_summer))
    result = tide(table("level (m)", levels, hours))
    assert sum("timing differs" in warning for warning in result.warnings) == shift


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (("time,tide (m),gauge reading (m)", f"{NINE},1,2"), "2 columns may hold"),
        (("time,tide (m),radar (m)", f"{NINE},1,2"), "2 columns may hold"),
        (("time,level (tenths of feet)", f"{NINE},1"), "'tenths of feet' is no unit"),
        (("time,level in hundredths of a foot", f"{NINE},1"), "is no unit"),
        (("Scale factor: 0.1", "time,level (cm)", f"{NINE},1"), "different units"),
        (("time,level (mm)", f"{NINE},2.247", "2021-01-01 10:00,987"), "line 2: .* thousands"),
        (("time,utc_offset,level", f"{NINE},600,1"), "may not be in hours"),
        (("station,time,level", f"A,{NINE},1", "B,2021-01-01 10:00,1"), r"stations \(A, B\)"),
    ],
)
def test_refusals(read, lines, message):
    with pytest.raises(InputError, match=message):
        read(*lines)


def test_a_forecast_is_not_preferred_to_an_observation(read):
    with pytest.raises(InputError, match="2 columns may hold"):
        read("time,Hs forecast,observed wave height", f"{NINE},1,2", quantity="wave_height")
    assert read("time,Hs forecast", f"{NINE},1", quantity="wave_height").values[0] == 1


def test_decimals_of_a_millimetre_are_read(read):
    record = read("time,level (mm)", f"{NINE},2.247", "2021-01-01 10:00,987.125")
    assert record.values == pytest.approx([0.002247, 0.987125])


def test_flags_that_differ_warn(read):
    lines = ("time,level,flag", f"{NINE},1,0")
    assert read(*lines, "2021-01-01 10:00,1,0").warnings == ()
    assert "'flag' differ (0, 4)" in read(*lines, "2021-01-01 10:00,1,4").warnings[0]


def test_noaas_header_over_a_row_of_units(read):
    record = read("Date Time,Water Level", "JST,cm", f"{NINE},150")
    assert (str(record.times[0]), record.values[0], record.unit_doubt) == (MIDNIGHT, 1.5, "")


def test_masked_values_are_missing():
    levels = np.ma.array([1.0, 5.0, 1.2], mask=[False, True, False])
    record = read_records(table("level", levels, HOURS[:3]), "sea_level")
    np.testing.assert_array_equal(record.values, [1.0, np.nan, 1.2])


@pytest.mark.parametrize(
    ("quantity", "value", "hours", "reason"),
    [
        ("sea_level", -99, slice(500, 520), "code"),
        ("sea_level", -99, slice(497, 498), "code"),
        ("sea_level", 999, slice(0, 1), "code"),
        ("sea_level", 37.5, slice(500, 600), "stay the same"),
        ("sea_level", 450, slice(500, 501), "jump"),
        ("wave_height", 9.99, slice(500, 504), "code"),
        ("wave_height", 0, slice(500, 1700), "code"),
    ],
)
def test_false_values_are_left_out(quantity, value, hours, reason):
    name, true = ("level (cm)", TIDE) if quantity == "sea_level" else ("Hs (m)", WAVES)
    values = true.copy()
    values[hours] = value
    record = read_records(table(name, values), quantity)
    assert np.flatnonzero(np.isnan(record.values)).tolist() == HOURS[hours].tolist()
    assert reason in record.warnings[0]


def test_a_code_like_value_within_a_smooth_record_stays():
    storm = WAVES + (9.99 - WAVES[900]) * np.exp(-(((HOURS - 900) / 6) ** 2))
    assert {-99, 0, 99} <= set(TIDE)
    for name, values, quantity in (
        ("level (cm)", TIDE, "sea_level"),
        ("Hs (m)", storm.round(2), "wave_height"),
    ):
        record = read_records(table(name, values), quantity)
        assert np.isfinite(record.values).all()
        assert record.warnings == ()
