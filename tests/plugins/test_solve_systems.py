"""Series and parallel systems in `solve`, and its warnings about the input."""

import pytest
from scipy import stats

import bohatei
from bohatei import Margin, Problem, RandomVector, Status
from bohatei.probability import Normal

tail = stats.norm.sf
VARIABLES = {name: {"mean": 0, "sd": 1} for name in "abcz"}
FILE = """
[limit_state]
pile = "3 - a"
anchors = { parallel = ["1.5 - b", "2 - c"] }
[variables]
a = { mean = 0, sd = 1 }
b = { mean = 0, sd = 1 }
c = { mean = 0, sd = 1 }
"""
PILE, ANCHORS = tail(3), tail(1.5) * tail(2)
BOTH = PILE + ANCHORS - PILE * ANCHORS


def solve(limit_state, method, **options):
    document = {"limit_state": limit_state, "variables": VARIABLES}
    return bohatei.solve(document, method=method, **options)


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "system.toml"
    path.write_text(FILE)
    return path


@pytest.mark.parametrize(
    "method",
    ["form", "sorm", "monte-carlo", "importance-sampling", "subset", "line-sampling", "auto"],
)
def test_a_series_of_a_mode_and_a_parallel_group(file, method):
    result = bohatei.solve(file, method=method)
    assert result.trusted()
    assert result.pf == pytest.approx(BOTH, rel=0.06 if result.estimate.cov else 0.01)


@pytest.mark.parametrize("beta", [-1, 0, 3])
def test_form_on_three_correlated_members(beta):
    result = solve({"parallel": [f"{beta} - 0.6*z - 0.8*{name}" for name in "abc"]}, "form")
    exact = stats.norm.expect(lambda z: tail((beta - 0.6 * z) / 0.8) ** 3, epsabs=0)
    assert result.trusted()
    assert result.pf == pytest.approx(exact, rel=1e-3)


def test_the_design_point_of_a_group_is_its_corner():
    estimate = solve({"parallel": ["exp(2) - exp(a)", "1 - b", "-1 - c"]}, "form").estimate
    assert estimate.design_point == pytest.approx({"a": 2, "b": 1, "c": 0}, abs=1e-3)
    assert estimate.pf == pytest.approx(tail(2) * tail(1) * tail(-1), rel=0.01)


def test_form_doubts_a_corner_of_curved_members():
    estimate = solve({"parallel": ["2 - a + c^2", "2 - b + c^2"]}, "form").estimate
    assert estimate.status is Status.NOT_SMOOTH


def test_members_that_cannot_fail_together_give_no_number():
    assert solve({"parallel": ["1 - a", "1 + a"]}, "form").estimate.status is Status.NOT_CONVERGED


@pytest.mark.parametrize("method", ["fosm", "form", "sorm"])
@pytest.mark.parametrize("betas", [(0, 0), (-1, -0.5), (-0.5, 1), (1, 1.5)])
def test_modes_are_joined_with_their_overlap(method, betas):
    result = solve({"one": f"{betas[0]} - a", "two": f"{betas[1]} - b"}, method)
    assert result.trusted()
    assert result.pf == pytest.approx(1 - stats.norm.cdf(betas).prod(), rel=1e-4)


def test_sorm_corrects_every_mode():
    modes = {"one": "3 - a + 0.2*b^2", "two": "3 - c + 0.2*z^2"}
    each = stats.norm.expect(lambda y: tail(3 + 0.2 * y**2))
    assert solve(modes, "sorm").pf == pytest.approx(2 * each, rel=0.02)


def test_a_mode_without_a_design_point_is_not_dropped():
    result = solve({"plain": "4 - a", "flat": "where(b > 2, -1, 1)"}, "form")
    assert result.estimate.status is Status.NOT_CONVERGED
    assert result.warnings[0].startswith("flat: ")


@pytest.mark.parametrize("system", ["ditlevsen", "simple", "multinormal", "union-sampling"])
def test_system_shows_each_mode_and_the_bounds(cli, file, system):
    outcome = cli("solve", file, "--method", "form", "--system", system, "--json")
    result = outcome.json
    assert (outcome.code, result["status"]) == (0, "converged")
    assert {"pf", "beta", "cov", "evaluations"} <= result.keys()
    assert result["pf"] == pytest.approx(BOTH, rel=0.06)
    assert result["system"]["pf_lower"] <= result["pf"] <= result["system"]["pf_upper"]
    modes = {name: mode["pf"] for name, mode in result["modes"].items()}
    assert modes == pytest.approx({"pile": PILE, "anchors": ANCHORS}, rel=1e-4)


def test_system_on_the_terminal(cli, file):
    shown = cli("solve", file, "--system", "ditlevsen", "--workers", 1).out
    assert all(word in shown for word in ("pile", "anchors", "Bounds of the system"))


def test_bounds_that_miss_the_sampled_system_are_doubtful():
    # The modes have one tangent plane, but each also fails in a region of its own.
    modes = {"one": "min(2.5 - a, 2*(2.7 - b))", "two": "min(2.5 - a, 2*(2.7 - c))"}
    result = solve(modes, "monte-carlo", system="ditlevsen")
    assert result.estimate.status is Status.DISAGREEMENT


def test_a_system_method_takes_its_settings_and_flags(cli, file):
    flags = ("solve", file, "--method", "form", "--json", "--system")
    assert (
        0.005
        < cli(*flags, "union-sampling", "--set", "union-sampling.cov=0.01").json["cov"]
        <= 0.01
    )
    assert "would ignore it" in cli(*flags, "simple", "--cov", 0.1).err
    with pytest.raises(bohatei.InputError, match="only one mode"):
        solve("3 - a", "form", system="ditlevsen")


@pytest.mark.parametrize(
    ("mode", "message"),
    [
        (["1 - a", "1 - b"], "how its members are joined"),
        ({"parallel": ["1 - a"]}, "group of 1"),
        ({"paralel": ["1 - a", "1 - b"]}, "parallel"),
        ({"parallel": ["1 - a", "1 - q"]}, r"limit_state.m.parallel\[2\]"),
    ],
)
def test_a_badly_written_group_is_refused(mode, message):
    with pytest.raises(bohatei.InputError, match=message):
        solve({"m": mode}, "form")


def test_likely_slips_are_warned_of():
    variables = {"phi": {"mean": 35, "sd": 0.1}, "S": {"mean": 0.2, "cov": 15}}
    result = bohatei.solve({"limit_state": "tan(phi) - S", "variables": variables}, method="fosm")
    assert "write 0.15" in result.warnings[0]
    assert "radians(phi)" in result.warnings[1]


def test_the_warnings_of_a_margin_show():
    margin = Margin(lambda values: 3 - values["x"], warnings=("Out of range.",))
    problem = Problem(RandomVector({"x": Normal(0, 1)}), {"g": margin})
    assert bohatei.solve(problem, method="form").warnings == ("Out of range.",)
