import numpy as np
import pytest
from scipy import optimize, stats

from bohatei_plugins.physics.extremes.criteria import limits
from bohatei_plugins.physics.extremes.least_squares import CANDIDATES
from bohatei_plugins.physics.extremes.likelihood import LikelihoodFit
from bohatei_plugins.physics.extremes.storms import storm_peaks, years_observed

each_candidate = pytest.mark.parametrize("candidate", CANDIDATES, ids=lambda c: c.name)


def largest(candidate, N, NT, count):
    x = candidate.distribution(1.5, 4.0).from_standard(
        np.random.default_rng(1).normal(size=(count, NT))
    )
    return -np.sort(-x)[:, :N]


@each_candidate
@pytest.mark.parametrize(("N", "NT"), [(20, 20), (40, 80), (100, 100)])
def test_godas_criteria_match_simulation(candidate, N, NT):
    x, usual = largest(candidate, N, NT, 4000), limits(candidate.name, N, NT)
    residue = 1 - candidate.line(x, NT)[2]
    deviation = (x[:, 0] - x.mean(axis=1)) / x.std(axis=1)
    assert residue.mean() == pytest.approx(usual.mean_residue, rel=0.07)
    low, high = usual.deviation
    for rejected in (residue > usual.most_residue, deviation < low, deviation > high):
        assert rejected.mean() == pytest.approx(0.05, abs=0.035)


@each_candidate
def test_intervals_cover_the_true_value_as_often_as_stated(candidate):
    p = np.array([0.005])
    A, B, _ = candidate.line(largest(candidate, 30, 50, 3000), 50)
    [(low, high)] = candidate.interval_offsets(30, 50, p, 0.9, np.random.default_rng(2))
    error = candidate.distribution(1.5, 4.0).quantile(1 - p) - (B + A * candidate.reduced(p))
    assert np.mean((A * low < error) & (error < A * high)) == pytest.approx(0.9, abs=0.025)


@pytest.mark.parametrize("censored", [0, 120])
def test_gev_matches_scipy(censored):
    x = np.sort(stats.genextreme.rvs(-0.1, 5, 1.2, size=200, random_state=3))[censored:]
    data = stats.CensoredData(uncensored=x, left=[x[0]] * censored)
    c, location, scale = stats.genextreme.fit(data, -0.1, loc=5, scale=1.2)
    ours = LikelihoodFit(x, x[0], pareto=False, censored=censored).distribution
    assert (ours.shape, ours.location, ours.scale) == pytest.approx((-c, location, scale), abs=2e-3)


@pytest.mark.parametrize("pareto", [True, False])
def test_the_interval_ends_where_the_likelihood_has_fallen_by_half_chi_square(pareto):
    family = stats.genpareto if pareto else stats.genextreme
    x = family.rvs(0.1, 3, 1.5, size=60, random_state=4)
    most = -family.nnlf(family.fit(x, **({"floc": 3} if pareto else {})), x)
    for level in LikelihoodFit(x, 3.0, pareto=pareto).interval(0.01, 0.95):

        def cost(p, level=level):
            location = 3 if pareto else p[1]
            return family.nnlf((p[0], location, (level - location) / family.isf(0.01, p[0])), x)

        least = optimize.minimize(cost, [0.01, 3], method="Nelder-Mead").fun
        assert most + least == pytest.approx(3.841 / 2, abs=0.02)


def test_a_lull_does_not_part_a_storm():
    hours, values = np.array([0, 10, 20, 100, 110.0]), np.array([4, 1, 5, 3, 6.0])
    assert storm_peaks(hours, values, 3, 48) == [2, 4]
    assert storm_peaks(hours, values, 3, 12) == [0, 2, 4]


def test_long_gaps_are_not_observed_but_short_ones_are():
    hours = np.delete(np.arange(3 * 8766.0), [5, 6, *range(9000, 9000 + 8766)])
    assert years_observed(hours) == pytest.approx(2)
