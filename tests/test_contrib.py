"""The optional packages use the public API alone."""

import ast
import importlib
from pathlib import Path

import pytest

PUBLIC = ("bohatei", "bohatei.probability", "bohatei.input", "bohatei.report")
PACKAGES = sorted((Path(__file__).parents[1] / "contrib").glob("*/src/bohatei_*"))


@pytest.mark.parametrize("package", PACKAGES, ids=lambda package: package.name)
def test_imports(package):
    trees = (ast.parse(path.read_text("utf-8")) for path in package.rglob("*.py"))
    imports = [
        node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)
    ]
    ours = [node for node in imports if node.module.startswith("bohatei")]
    assert ours
    for node in ours:
        if not node.module.startswith((package.name, "bohatei_plugins.physics")):
            assert node.module in PUBLIC
            offered = importlib.import_module(node.module).__all__
            assert {alias.name for alias in node.names} <= set(offered)
