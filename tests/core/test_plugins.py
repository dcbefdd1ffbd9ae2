import json
import os
import subprocess
import sys
from pathlib import Path

import attrs
import pytest

import bohatei

ROOT = Path(__file__).parents[2]


def install(project, folder):
    flags = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--target", folder]
    subprocess.run([sys.executable, "-m", "pip", "install", *flags, project], check=True)


def python(folder, *arguments):
    environment = {**os.environ, "PYTHONPATH": str(folder)}
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=environment,
        capture_output=True,
        encoding="utf-8",
    )


def test_an_outside_package_adds_a_structure_and_a_solver(tmp_path):
    install(ROOT / "tests" / "outside_package", tmp_path)
    (tmp_path / "t.csv").write_text("type,width,wind\nwind-block,2,30\nwind-block,3,40\n")

    def run(*arguments):
        return json.loads(python(tmp_path, "-m", "bohatei", *arguments, "--json").stdout)

    assert {"wind-block", "counting"} == {
        p["name"] for p in run("plugins")["plugins"] if p["distribution"] == "wind-block"
    }
    case = run("assess", "t.csv", "--method", "counting")["cases"][0]
    assert case["modes"]["sliding"]["beta"] == pytest.approx(
        (48 - 30) / (4.8**2 + 6**2) ** 0.5, abs=0.03
    )
    assert run("design", "t.csv")["cases"][1]["width"] == pytest.approx(2.0, abs=0.1001)
    factors = run("calibrate", "t.csv", "--target", "2")["types"]["wind-block"]["factors"]
    assert factors["sliding"]["friction"]["gamma"] < 1 < factors["sliding"]["wind"]["gamma"]


def test_the_wheel_works_outside_the_checkout(tmp_path):
    install(ROOT, tmp_path)
    assert (
        str(tmp_path)
        in python(tmp_path, "-c", "import bohatei_plugins as p; print(p.__file__)").stdout
    )
    (tmp_path / "t.csv").write_text(
        python(tmp_path, "-m", "bohatei", "example", "breakwaters").stdout
    )
    outcome = python(tmp_path, "-m", "bohatei", "assess", "t.csv", "--json")
    assert outcome.returncode == 0, outcome.stderr
    assert len(json.loads(outcome.stdout)["cases"]) == 193


def test_a_broken_plugin_is_named_and_skipped(tmp_path, examples):
    info = tmp_path / "faulty-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: faulty\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[bohatei]\nbad = no_such_module\n")
    outcome = python(tmp_path, "-m", "bohatei", "solve", examples / "caisson-sliding.toml")
    assert outcome.returncode == 0
    assert "Plugin 'bad' of faulty is skipped" in outcome.stderr


def test_two_claims_on_a_name_are_an_error_naming_both(outline):
    @attrs.frozen
    class Rival(bohatei.ReliabilityMethod):
        name = "form"
        estimate = None

    with (
        bohatei.registered(Rival),
        pytest.raises(bohatei.PluginError, match=r"bohatei .* and unpackaged"),
    ):
        bohatei.assess(outline)


def test_help_loads_nothing_heavy(tmp_path):
    outcome = python(tmp_path, "-X", "importtime", "-m", "bohatei", "--help")
    assert "assess" in outcome.stdout
    assert not [name for name in ("numba", "matplotlib", "scipy.stats") if name in outcome.stderr]
