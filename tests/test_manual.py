"""The examples, and the commands and snippets of the manual, run as they stand."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[1] / "docs"


@pytest.fixture(autouse=True)
def among_the_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(DOCS / "examples", tmp_path / "examples"))


@pytest.mark.parametrize("path", sorted((DOCS / "examples").iterdir()), ids=lambda path: path.name)
def test_example(cli, path):
    command = re.search(r"# Run: bohatei (.*)", path.read_text(encoding="utf-8"))[1]
    outcome = cli(*shlex.split(command), "--report", "report.html", "--lang", "ja")
    assert outcome.code == 0, outcome.err
    assert outcome.out
    assert "<svg" in Path("report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "page",
    [p for p in sorted(DOCS.glob("*.md")) if re.search("```(sh|python)", p.read_text("utf-8"))],
    ids=lambda page: page.name,
)
def test_page(cli, page):
    for language, block in re.findall(
        r"```(sh|python)\n(.*?)```", page.read_text("utf-8"), re.DOTALL
    ):
        if language == "python":
            exec(block, {"__name__": "__main__"})
            continue
        for line in block.splitlines():
            outcome = cli(*shlex.split(line, comments=True)[1:])
            assert outcome.code == 0, (line, outcome.err)
