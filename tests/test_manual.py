"""The examples, and the commands and snippets of the manual, run as they stand."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from bohatei.testing import check_example

DOCS = Path(__file__).parents[1] / "docs"


@pytest.fixture(autouse=True)
def among_the_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(DOCS / "examples", tmp_path / "examples"))


@pytest.mark.parametrize("path", sorted((DOCS / "examples").iterdir()), ids=lambda path: path.name)
def test_example(path):
    check_example(path)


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
