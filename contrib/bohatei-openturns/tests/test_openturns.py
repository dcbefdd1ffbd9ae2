import pytest

import bohatei
from bohatei import testing
from bohatei_openturns import Form, Sorm, Subset

STANDARD = {"mean": 0, "sd": 1}
# RP22 of the TNO benchmark set: β = 2.5, one curvature of 0.4, and Pf = 4.21e-3 by quadrature.
PARABOLA = {
    "limit_state": "2.5 - (x + y)/sqrt(2) + 0.1*(x - y)^2",
    "variables": {"x": STANDARD, "y": STANDARD},
}


@pytest.mark.parametrize("method", [Form, Sorm, Subset])
def test_conformance(method):
    testing.check_reliability_method(method, {"cov": 0.1} if method is Subset else None)


def test_both_forms_agree_on_every_published_section():
    cases = bohatei.assess(testing.example("breakwaters"), method="form,openturns-form").assessed
    modes = [mode for case in cases for mode in case.modes.values()]
    assert len(modes) == 3 * 193
    for mode in modes:
        (theirs,) = mode.comparisons
        assert theirs.beta == pytest.approx(mode.beta, abs=0.005)


def test_its_design_points_give_the_same_system():
    ours, theirs = (
        bohatei.assess(testing.example("composite"), method=method).case
        for method in ("form", "openturns-form")
    )
    assert theirs.system.beta == pytest.approx(ours.system.beta, abs=0.005)
    assert theirs.modes["sliding"].estimate.alpha == pytest.approx(
        ours.modes["sliding"].estimate.alpha, abs=0.005
    )


@pytest.mark.parametrize("solver", ["abdo-rackwitz", "sqp", "cobyla"])
def test_each_optimiser(solver):
    result = bohatei.solve(testing.example("caisson-sliding"), method=Form(solver=solver))
    assert result.beta == pytest.approx(2.26512, abs=1e-3)


def test_breitung_on_a_parabola():
    pf = bohatei.solve(PARABOLA, method=Sorm(formula="breitung")).pf
    assert pf == pytest.approx(6.20967e-3 / (1 + 2.5 * 0.4) ** 0.5, rel=1e-3)


@pytest.mark.parametrize("method", ["openturns-sorm", "openturns-subset"])
def test_the_true_probability_of_a_parabola(method):
    assert bohatei.solve(PARABOLA, method=method).pf == pytest.approx(4.21e-3, rel=0.1)


def test_too_few_samples_and_a_second_mode_show():
    assert not bohatei.solve(PARABOLA, method="openturns-subset", samples=1000).trusted()
    series = PARABOLA | {"limit_state": {"a": "2 - x", "b": "2.1 - y"}}
    assert "Pf is too low" in bohatei.solve(series, method="openturns-form").warnings[0]
