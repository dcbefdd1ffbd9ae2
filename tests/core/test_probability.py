import math

import numpy as np
import pytest
from scipy import stats

from bohatei import InputError
from bohatei.probability import (
    Correlation,
    RandomVector,
    distribution_from,
    normal_correlation,
    parse_expression,
)

PEERS = [
    ("normal", {"mean": 2, "sd": 3}, stats.norm(2, 3)),
    ("lognormal", {"mu": 1, "sigma": 0.4}, stats.lognorm(0.4, scale=math.e)),
    ("gumbel", {"location": 5, "scale": 2}, stats.gumbel_r(5, 2)),
    ("weibull", {"shape": 2, "scale": 2.23, "location": 4.78}, stats.weibull_min(2, 4.78, 2.23)),
    ("frechet", {"shape": 5, "scale": 2}, stats.invweibull(5, scale=2)),
    ("gev", {"location": 1, "scale": 2, "shape": 0.1}, stats.genextreme(-0.1, 1, 2)),
    ("generalised-pareto", {"shape": 0.1, "scale": 2}, stats.genpareto(0.1, scale=2)),
    ("exponential", {"rate": 4}, stats.expon(scale=0.25)),
    ("uniform", {"lower": 0, "upper": 3}, stats.uniform(0, 3)),
]


@pytest.mark.parametrize(("family", "keys", "peer"), PEERS)
def test_marginals_match_scipy_to_eight_sigma(family, keys, peer):
    ours = distribution_from({"distribution": family, **keys})
    u = np.array([0.1, 3, 8])
    assert ours.from_standard(u) == pytest.approx(peer.isf(stats.norm.sf(u)), rel=1e-9)
    assert ours.from_standard(-u) == pytest.approx(peer.ppf(stats.norm.sf(u)), rel=1e-9, abs=0)
    assert ours.to_standard(ours.from_standard(u[:2])) == pytest.approx(u[:2])
    assert ours.moments() == pytest.approx((peer.mean(), peer.std()))
    assert distribution_from(ours.to_plain()) == ours
    assert distribution_from(peer).from_standard(u) == pytest.approx(ours.from_standard(u))


@pytest.mark.parametrize("family", [*(p[0] for p in PEERS), "truncated-normal"])
def test_moments_given_are_the_moments_sampled(family):
    extra = {"gev": {"shape": 0.1}, "truncated-normal": {"lower": 7}}.get(family, {})
    ours = distribution_from(
        {"distribution": family, "characteristic": 8, "bias": 1.25, "cov": 0.2, **extra}
    )
    u, w = np.polynomial.hermite_e.hermegauss(80)
    x, w = ours.from_standard(u), w / w.sum()
    assert (w @ x, math.sqrt(w @ (x - 10) ** 2)) == pytest.approx((10, 2), rel=1e-4)


def test_negative_mean_with_a_cov():
    assert distribution_from({"mean": -10, "cov": 0.2}).moments() == (-10, 2)


@pytest.mark.parametrize(
    "table",
    [
        {"mean": 1},
        {"mean": 1, "sd": 1, "cov": 1},
        {"mean": 1, "sd": -1},
        {"mean": 1, "sd": 1, "scale": 2},
    ],
)
def test_incomplete_or_conflicting_distributions_are_refused(table):
    with pytest.raises(InputError):
        distribution_from(table)


def test_nataf_matches_the_lognormal_closed_form():
    a, b = (
        distribution_from({"distribution": "lognormal", "mean": 1, "cov": v}) for v in (0.5, 0.3)
    )
    exact = math.log(1 + 0.7 * 0.15) / math.sqrt(math.log(1.25) * math.log(1.09))
    assert normal_correlation(a, b, 0.7) == pytest.approx(exact, abs=1e-9)


@pytest.mark.parametrize("rho", [0.995, 0.999999, 1, -1])
def test_correlation_near_and_at_one(rho):
    unit = distribution_from({"mean": 0, "sd": 1})
    vector = RandomVector({"a": unit, "b": unit}, (Correlation(between=("a", "b"), rho=rho),))
    values = vector.values(np.eye(2))
    assert values["a"] @ values["b"] == pytest.approx(rho, abs=1e-9)


def test_expression_arithmetic():
    margin = parse_expression("-x^2 + 8/2/y - max(x, y, 1) + where(x < y, 1, 0)", ["x", "y"])
    assert margin.function({"x": 3.0, "y": 4.0}) == -9 + 1 - 4 + 1


@pytest.mark.parametrize(
    "text",
    [
        "open('f')",
        "x.real",
        "[x]",
        "lambda: 1",
        "'a'",
        "z",
        "x +",
        "-" * 80 + "x",
        "x+" * 20000 + "x",
        "min(x)",
    ],
    ids=lambda text: text[:12],
)
def test_expressions_outside_the_list_are_refused(text):
    with pytest.raises(InputError):
        parse_expression(text, ["x"])
