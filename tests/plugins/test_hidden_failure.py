"""Failure that no gradient leads to: the methods find it, or say that they are in doubt."""

import math

import attrs
import numpy as np
import pytest
from scipy import stats

import bohatei
from bohatei import Estimate, Margin, Problem, RandomVector, Run, Status
from bohatei.probability import Mechanism, Normal
from bohatei_plugins.solvers import auto

tail = stats.norm.sf
FORM = bohatei.plugin(bohatei.ReliabilityMethod, "form")


def vector(n):
    return RandomVector({f"x{i}": Normal(0, 1) for i in range(n)})


def opaque(function, n):
    """A Python function of x[0], x[1], ..., which tells the methods nothing of its form."""
    return Problem(vector(n), {"g": Margin(lambda values: function(list(values.values())))})


def written(limit_state, n=3):
    return {"limit_state": limit_state, "variables": dict(vector(n).marginals)}


def either(p, q):
    return p + q - p * q


HIDDEN = {
    "step": (lambda x: np.where(x[7] > 4.6, -1, 5 - x[0]), either(tail(4.6), tail(5))),
    "step in a sum": (
        lambda x: np.where(sum(x[1:17]) / 4 > 4.6, -1, 5 - x[0]),
        either(tail(4.6), tail(5)),
    ),
    "step in two": (
        lambda x: np.where((x[3] > 3) & (x[9] < -3), -1, 5 - x[0]),
        either(tail(3) ** 2, tail(5)),
    ),
    "island": (
        lambda x: np.where(np.hypot(x[1] - 3, x[2] + 3) < 0.5, -1, 5 - x[0]),
        either(stats.ncx2.cdf(0.25, 2, 18), tail(5)),
    ),
    "flat": (lambda x: np.where(x[4] > 5, -1.0, 1.0), tail(5)),
}


@pytest.mark.parametrize("method", ["importance-sampling", "line-sampling"])
@pytest.mark.parametrize("name", HIDDEN)
def test_samplers_find_hidden_regions_among_twenty_variables(name, method):
    function, pf = HIDDEN[name]
    estimate = bohatei.solve(opaque(function, 20), method=method, cov=0.04).estimate
    assert estimate.status is Status.CONVERGED
    assert estimate.pf == pytest.approx(pf, rel=0.15)


def test_a_written_threshold_leads_to_an_island_that_scouts_cannot_hit():
    squares = " + ".join(f"(x{i} - 1)^2" for i in range(1, 13))
    document = written(f"where({squares} < 1.5, -1, 5.5 - x0)", 13)
    result = bohatei.solve(document, method="importance-sampling")
    assert result.pf == pytest.approx(either(stats.ncx2.cdf(1.5, 12, 12), tail(5.5)), rel=0.1)


def test_exploration_does_not_depend_on_the_workers():
    problem = opaque(HIDDEN["island"][0], 3)
    one, three = (bohatei.solve(problem, run=Run(workers=n)).estimate for n in (1, 3))
    assert one == three


def test_subset_simulation_is_told_of_the_region_that_it_misses():
    # The chains move towards x0 > 4, and so away from the band, which lies at x0 < -3.
    problem = opaque(lambda x: np.where((x[0] < -3) & (x[1] > 2.5), -1, 4.5 - x[0]), 2)
    subset = bohatei.plugin(bohatei.ReliabilityMethod, "subset", {"cov": 0.2, "level_size": 500})
    estimate = subset.estimate(problem, Run())
    assert estimate.pf < 0.6 * (tail(3) * tail(2.5) + tail(4.5))
    assert estimate.status is Status.REGION_MISSED


def test_lines_locate_a_jump_exactly():
    problem = opaque(lambda x: np.where(x[0] > 4, -1e-6, 9 - x[0]), 1)
    assert bohatei.solve(problem, method="line-sampling").pf == pytest.approx(tail(4), rel=0.01)


def test_an_undefined_margin_far_beyond_beta_does_no_harm():
    result = bohatei.solve(written("4 - x0 + 0*sqrt(x1 + 7)"), method="importance-sampling")
    assert result.trusted()
    assert result.pf == pytest.approx(tail(4), rel=0.06)


def sampled(pf, cov, method="subset"):
    status = Status.CONVERGED if cov <= 0.05 else Status.PRECISION_NOT_MET
    interval = (pf / math.exp(2 * cov), pf * math.exp(2 * cov))
    return Estimate(method=method, pf=pf, cov=cov, interval=interval, status=status)


def test_auto_takes_no_noisy_check_as_agreement(monkeypatch):
    monkeypatch.setattr(auto.Subset, "sample_unchecked", lambda *_: sampled(4.7e-6, 0.9))
    estimate = bohatei.solve(written("5 - x0")).estimate
    assert sum(note.startswith("importance-sampling") for note in estimate.notes) == 2
    assert estimate.pf == pytest.approx(tail(5), rel=0.06)


def test_auto_gives_the_higher_of_two_values_that_it_cannot_reconcile(monkeypatch):
    monkeypatch.setattr(auto.Subset, "sample_unchecked", lambda *_: sampled(4.7e-6, 0.04))
    estimate = bohatei.solve(written("5 - x0")).estimate
    assert (estimate.pf, estimate.status) == (4.7e-6, Status.DISAGREEMENT)


def test_auto_follows_up_a_single_failing_sample(monkeypatch):
    # An island in twelve variables, which no scout can be expected to hit.
    def function(x):
        return np.where(sum((each - 1) ** 2 for each in x[1:]) < 1.5, -1, 5.5 - x[0])

    seen = attrs.evolve(sampled(1e-7, 1.0), failing_points=(np.ones((1, 13)),))
    monkeypatch.setattr(auto.Subset, "sample_unchecked", lambda *_: seen)
    pf = either(stats.ncx2.cdf(1.5, 12, 12), tail(5.5))
    assert bohatei.solve(opaque(function, 13)).pf == pytest.approx(pf, rel=0.1)


@pytest.mark.parametrize("method", ["form", "sorm"])
@pytest.mark.parametrize(
    ("function", "status"),
    [
        (lambda x: np.where(x[1] < -3.5, -1, 4 - x[0]), Status.REGION_MISSED),
        (lambda x: np.where(x[1] > 2, 2, 4) - x[0], Status.REGION_MISSED),
        (lambda x: 3 - abs(x[0] + x[1] + x[2] + 0.01), Status.REGION_MISSED),
        (lambda x: np.where(x[1] > 1, 1, x[0] - 1.5), Status.REGION_MISSED),
        (lambda x: 3 - x[0] + 0 * np.sqrt(x[1] + 2), Status.UNDEFINED),
    ],
)
def test_a_probe_sees_what_the_design_point_leaves_out(method, function, status):
    assert bohatei.solve(opaque(function, 3), method=method).estimate.status is status


def test_form_looks_past_the_thresholds_of_an_expression():
    text = "where((x1 > 2.5)*(x2 + x3 > 3.5), -1, 4.5 - x0)"
    assert bohatei.solve(written(text, 4), method="form").estimate.status is Status.REGION_MISSED


@pytest.mark.parametrize("text", ["where(x1 > 6, 0, 3) - x0", "min(3 - x0, 5 - x1)"])
def test_a_step_that_cannot_matter_raises_no_doubt(text):
    result = bohatei.solve(written(text), method="form")
    assert result.trusted()
    assert result.beta == pytest.approx(3)


@pytest.mark.parametrize("method", ["form", "sorm"])
@pytest.mark.parametrize("name", ["rp8", "rp22", "rp31", "rp54", "rp107", "axial-beam"])
def test_smooth_problems_raise_no_doubt(published, name, method):
    assert bohatei.solve(published / "problems" / f"{name}.toml", method=method).trusted()


def test_many_problems_get_the_same_doubts_as_each_alone():
    margins = {"g": Margin(lambda v: np.where(v["h"] > 4, -1, v["R"]))}
    problems = [
        Problem(RandomVector({"R": Normal(mean, 1), "c": Normal(0, 2), "h": Normal(0, 1)}), margins)
        for mean in (2, 5, 1)
    ]
    many = FORM.estimate_many(problems, Run())
    assert [e.status for e in many] == ["converged", "region_missed", "converged"]
    assert [e.evaluations for e in many] == [FORM.estimate(p, Run()).evaluations for p in problems]


def family(members, listed):
    """The least of smooth members, as slip circles are. It names the first `listed` of them."""

    def least(values):
        return np.min([member(values) for member in members], axis=0)

    def branch(point):
        return Margin(min(members, key=lambda member: member(point)))

    def mechanisms(_):
        return [
            Mechanism(f"m{i}", Margin(member, branch=lambda _, m=member: Margin(m)), np.zeros(3))
            for i, member in enumerate(members[:listed])
        ]

    return Problem(vector(3), {"g": Margin(least, branch=branch, mechanisms=mechanisms)})


@pytest.mark.parametrize("method", ["form", "sorm", "importance-sampling", "line-sampling", "auto"])
@pytest.mark.parametrize("betas", [(3.0, 3.1), (-0.5, 0.3)])
def test_mechanisms_form_a_series_system(method, betas):
    members = [lambda v: betas[0] - v["x0"], lambda v: 10 * (betas[1] - v["x1"])]
    result = bohatei.solve(family(members, 2), method=method)
    assert result.trusted()
    assert result.pf == pytest.approx(either(*tail(betas)), rel=0.06)


def test_auto_does_not_pass_a_form_that_missed_a_mechanism():
    members = [lambda v: 4.2 - v["x0"], lambda v: 10 * (3.85 - v["x1"])]
    estimate = bohatei.solve(family(members, 1)).estimate
    assert estimate.status is Status.DISAGREEMENT
    assert estimate.pf == pytest.approx(either(tail(4.2), tail(3.85)), rel=0.1)
    assert estimate.evaluations < 50_000
