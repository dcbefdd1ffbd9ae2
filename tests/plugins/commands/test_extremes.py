import numpy as np
import openpyxl
import pytest

from bohatei import InputError
from bohatei.probability import distribution_from
from bohatei_plugins.commands.extremes import extremes
from bohatei_plugins.commands.extremes.peak_list import read_peaks
from bohatei_plugins.validations.extreme_values import ACES_PEAKS


def test_aces_and_the_distribution_handed_on(cli, examples):
    out = cli(
        "extremes", examples / "storm-peaks.csv", "--years", 20, "--storms", 20, "--json"
    ).json
    assert (out["best"], out["storm_rate"]) == ("weibull-2.0", 1)
    assert out["fits"]["gumbel"]["return_values"]["100"] == pytest.approx(11.19, abs=0.01)
    assert distribution_from(out["peak_distribution"]).quantile(0.99) == pytest.approx(
        10.49, abs=0.01
    )
    for fit in out["fits"].values():
        low, high = fit["intervals"]["50"]
        height = distribution_from(fit["distribution"]).quantile(1 - 1 / (50 * fit["storm_rate"]))
        assert low < fit["return_values"]["50"] == pytest.approx(height)
        assert high is None or height < high


def test_gulf_of_mexico(real_records):
    result = extremes(real_records / "waves/gom_storm_peaks.csv", years=106, threshold=3.6545)
    pareto = result.fits["generalised-pareto"].parameters
    assert (pareto["scale"], pareto["shape"]) == pytest.approx((1.7511, 0.1012), abs=5e-4)


def test_without_years_a_list_is_annual_maxima_and_says_so():
    result = extremes(ACES_PEAKS, return_period=[50])
    assert result.storm_rate is None
    assert "annual maxima" in result.warnings[0]


def test_an_outlier_is_pointed_out():
    result = extremes([*np.linspace(3, 4, 30), 30], years=10, return_period=[10])
    assert any("rejected by" in warning for warning in result.warnings)


def test_storms_are_found_in_a_series_with_a_gap(tmp_path):
    heights = np.full(3 * 2922, 1.0)
    for number, peak in enumerate(ACES_PEAKS):
        heights[300 * number + 50 :][:4] = peak - 0.02, 1, peak, peak - 0.01
    times = np.datetime64("2001-01-01T00:00") + np.arange(len(heights)) * np.timedelta64(3, "h")
    rows = [f"{time},{height}" for time, height in zip(times, heights, strict=True)]
    path = tmp_path / "buoy.csv"
    path.write_text("\n".join(["time,hs (m)", *rows[:5000], *rows[5000 + 2922 :]]))
    result = extremes(path, threshold=3, return_period=[5])
    assert tuple(peak.height for peak in result.peaks) == ACES_PEAKS
    assert (result.years, result.storm_rate) == pytest.approx((2, 7.5))


@pytest.mark.parametrize(
    "text",
    [
        "9.32\n8\n7.19",
        "9,32\n8\n7,19",
        "Hs, m\n9,32\n8,00\n7,19",
        'hs\n"9,32"\n8\n"7,19"',
        "Port A, 1990\n\ndate;Hs [m];Tp\n01.02.1990;9,32;12\n03.04.1991;8;11\n05.06.1993;7,19;9",
        "1990,9.32\n1991,8\n1992,7.19",
        "1990,932cm\n1991,800cm\n1992,719cm",
        "no,hs_cm\n1,932\n2,800\n3,719",
        "year\ths\n\t(cm)\n1990\t932\n1991\t800\n1992\t719",
        "rank  peak (m)\n1  9.32\n2  8\n3  7.19",
        "年,波高（ｍ）,周期\n1990,９．３２,12\n1991,8,11\n1992,欠測,\n1993,7.19,9\n平均,8.17,10",
        "storm,hs\nVera,9.32\nNancy,8\nTip,7.19\nSource: harbour office",
    ],
)
def test_a_list_reads_however_it_was_saved(tmp_path, text):
    path = tmp_path / "peaks.csv"
    path.write_text(text, encoding="utf-8")
    assert read_peaks(path).peaks == pytest.approx([9.32, 8, 7.19])


def test_a_workbook_with_dates_gives_the_years(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Storms at the port"])
    book.active.append(["date", "Hs (m)"])
    for number, peak in enumerate(ACES_PEAKS):
        book.active.append([(np.datetime64("2000-03-01") + 120 * number).item(), peak])
    book.save(tmp_path / "peaks.xlsx")
    result = extremes(tmp_path / "peaks.xlsx", return_period=[10])
    assert (result.count, result.years, result.storm_rate) == (15, 5, 3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("hs\n3.1\n4.x\n5.2", "row 3"),
        ("hs\n3.1\n99.00\n5.2", "missing-value"),
        ("3.1,9.5\n4.2,8.5", "--column"),
        ("hs\n3.1\n#DIV/0!\n5.2", "row 3"),
        ("9.3x\n3.1\n5.2", "neither"),
        ("year,hs\n1990,9,32\n1991,8,11", "more cells"),
        ("", "no rows"),
        ("hs\n3\n4", "2 storm peaks"),
        ("hs\n" + "3\n" * 9, "hardly differ"),
    ],
)
def test_bad_lists_are_refused(tmp_path, text, message):
    (tmp_path / "peaks.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        extremes(tmp_path / "peaks.csv", years=10)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"storms": 20}, "--years"),
        ({"years": 20, "storms": 10}, "fewer than"),
        ({"years": 20, "return_period": [1]}, "too short"),
        ({"years": 20, "separation": 24}, "not declustered"),
        ({"years": 20, "storms": 30, "threshold": 1}, "may be missing"),
        ({"years": 20, "fit": "gumble"}, "gumbel"),
    ],
)
def test_options_that_cannot_hold_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        extremes(ACES_PEAKS, **options)
