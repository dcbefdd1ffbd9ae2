import csv
import gzip

import openpyxl
import pytest

import bohatei


@pytest.fixture
def table(examples):
    return [
        line.split(",") for line in (examples / "breakwaters.csv").read_text().splitlines()[2:5]
    ]


def write(path, rows, mark=",", encoding="utf-8"):
    path.write_text("\n".join(mark.join(row) for row in rows), encoding=encoding)
    return path


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("perod=3", "perod: unknown key for a composite. Did you mean 'period'?"),
        ("seabed_depth=-21", "seabed_depth: -21.0 is out of range. Give a number above 0"),
        ("crest_level=-17", "crest_level: -17 m is not above the base"),
        ("type=composit", "Did you mean 'composite'?"),
        ("width=wide", "width: 'wide' is not a number"),
        ("width=nan", "is not a number"),
        ("variables.fricton.cov=0.1", "Did you mean 'friction'?"),
        ("bearing.slices=1", "bearing.slices: 1 is out of range"),
        (
            "parts=[{material='sand',x=[0,22],y=[-16,5]},{material='sand',x=[0,5],y=[0,5]}]",
            "overlap",
        ),
        ("parts=[{material='snad',x=[0,22],y=[-16,5]}]", "Did you mean 'sand'?"),
        ("format_version=9", "format_version"),
    ],
)
def test_bad_input_names_place_and_remedy(cli, examples, change, words):
    outcome = cli("assess", examples / "composite.toml", "--set", change)
    assert (outcome.code, outcome.out) == (2, "")
    assert "composite.toml: " in outcome.err
    assert words in outcome.err


def test_missing_key_and_unknown_method(outline):
    with pytest.raises(bohatei.InputError, match="Did you mean 'form'"):
        bohatei.assess(outline, method="forms")
    del outline["period"]
    with pytest.raises(bohatei.InputError, match=r"period: missing\. Add it, in s"):
        bohatei.assess(outline)


def test_a_bad_row_costs_only_that_row(cli, tmp_path, table):
    table[1][4] = "long"
    outcome = cli("assess", write(tmp_path / "t.csv", table), "--json")
    bad, good = outcome.json["cases"]
    assert (outcome.code, good["status"]) == (1, "ok")
    assert "t.csv, row 2: period: 'long'" in bad["error"]


def test_tables_as_people_save_them(tmp_path, table):
    clean = bohatei.load_cases(write(tmp_path / "clean.csv", table))
    japanese = [
        ["名称", "構造形式", "設計波高 (m)", *table[0][3:]],
        *([r[0], "ケーソン式混成堤", *r[2:]] for r in table[1:]),
    ]
    commas = [[cell.replace(".", ",") for cell in row] for row in table]
    titled = [
        ["Sections"],
        [],
        [name.replace("_", " ").upper() for name in table[0]],
        table[1],
        [],
        table[2],
    ]
    centimetres = [[*table[0][:-1], "width [cm]"], *([*r[:-1], f"{r[-1]}00"] for r in table[1:])]
    book = openpyxl.Workbook()
    for row in titled:
        book.active.append(row)
    book.save(tmp_path / "book.xlsx")
    for path in (
        write(tmp_path / "a.csv", japanese, encoding="cp932"),
        write(tmp_path / "b.csv", commas, ";", "utf-8-sig"),
        write(tmp_path / "c.txt", titled, "\t", "utf-16"),
        write(tmp_path / "d.csv", centimetres),
        tmp_path / "book.xlsx",
    ):
        assert bohatei.load_cases(path) == clean, path.name


def test_outputs_keep_text_as_text_and_spare_the_input(cli, tmp_path, table):
    table[1][0] = "=1+1"
    source = write(tmp_path / "in.csv", table)
    for name in ("out.csv", "out.xlsx"):
        assert cli("assess", source, "--output", tmp_path / name).code == 0
    assert (
        list(csv.reader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))[1][0]
        == "'=1+1"
    )
    cell = openpyxl.load_workbook(tmp_path / "out.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert cli("assess", source, "--output", source).code == 2


def test_an_output_spares_a_file_that_the_input_names(cli, examples, tmp_path):
    factors = tmp_path / "set.json"
    cli("factors", "--output", factors)
    before = factors.read_bytes()
    named = ("--set", f"factors={factors}", "--output", factors)
    outcome = cli("assess", examples / "composite.toml", *named)
    assert (outcome.code, factors.read_bytes()) == (2, before)
    assert "it is an input of this run" in outcome.err


def test_units_rows_symbols_totals_and_gzip(tmp_path, table):
    clean = bohatei.load_cases(write(tmp_path / "clean.csv", table))
    header = [*table[0][:2], "設計波高 HD", *table[0][3:-2], "crest_level_m", "width"]
    units = ["", "", "(m)", *["-"] * 11, "cm"]
    rows = [[*row[:-1], f"{row[-1]}00"] for row in table[1:]]
    asides = [["平均", "", "15.04"], ["※ 水深は C.D.L. 基準"]]
    path = write(tmp_path / "t.csv", [header, units, *rows, *asides])
    (tmp_path / "t.csv.gz").write_bytes(gzip.compress(path.read_bytes()))
    for name in ("t.csv", "t.csv.gz"):
        cases = bohatei.load_cases(tmp_path / name)
        assert cases == clean
        assert cases[0].warnings == ("Rows of totals or footnotes are left out: 5, 6.",)


def test_an_unknown_column_is_named_once_and_a_misspelt_one_is_refused(cli, tmp_path, table):
    rows = [[*row, cell] for row, cell in zip(table, ("港名", "八戸", "釧路"), strict=True)]
    outcome = cli("assess", write(tmp_path / "t.csv", rows))
    assert (outcome.code, outcome.err.count("Unknown columns are not used: '港名'")) == (0, 1)
    for misspelt in ("frction", "friction coefficient"):
        rows[0][8] = misspelt
        outcome = cli("assess", write(tmp_path / "t.csv", rows))
        assert outcome.code == 2
        assert "Did you mean 'friction'" in outcome.err


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"\xd0\xcf\x11\xe0 an old workbook", "Save it as .xlsx"),
        (gzip.compress(b"0" * 21_000_000), "over 20 MB"),
        (b"type,width\n" + b"composite,1\n" * 20_001, "20001 rows"),
    ],
    ids=["xls", "size", "rows"],
)
def test_files_past_a_limit_are_refused(cli, tmp_path, content, words):
    (tmp_path / "t.csv").write_bytes(content)
    outcome = cli("assess", tmp_path / "t.csv")
    assert outcome.code == 2
    assert words in outcome.err


def test_ctrl_c_keeps_the_finished_rows(cli, tmp_path, table):
    class Impatient(bohatei.LimitState):
        name = "impatient"

        def balance(self, model, values):
            raise KeyboardInterrupt

    rows = [
        [*row, cell] for row, cell in zip(table, ("limit_states", "", "impatient"), strict=True)
    ]
    with bohatei.registered(Impatient):
        flags = ("--workers", 1, "--output", tmp_path / "out.csv")
        outcome = cli("assess", write(tmp_path / "t.csv", rows), *flags)
    written = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    assert (outcome.code, [row["name"] for row in written]) == (130, ["composite-01"])
