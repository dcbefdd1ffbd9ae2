import csv
import random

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


@pytest.mark.parametrize(("command", "name"), [("assess", "own-section"), ("slip", "centrifuge-1")])
def test_damaged_files_never_end_in_a_traceback(cli, examples, tmp_path, command, name):
    text, generator, codes = (examples / f"{name}.toml").read_text("utf-8"), random.Random(0), set()
    for _ in range(150):
        at = generator.randrange(text.index("\n", text.index("Run")), len(text))
        (tmp_path / "f.toml").write_text(
            text[:at] + generator.choice(["", "-", "0", "9", "[", "x"]) + text[at + 1 :], "utf-8"
        )
        codes.add(cli(command, tmp_path / "f.toml", "--json").code)
    assert {0, 2} <= codes <= {0, 1, 2}
