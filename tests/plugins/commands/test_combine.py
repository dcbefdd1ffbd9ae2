import math

import pytest
from scipy import stats

from bohatei import InputError
from bohatei_plugins.commands.combine import combine

NORMAL = {"wave": {"mean": 10, "sd": 2}, "wind": {"mean": 5, "sd": 2}}


@pytest.mark.parametrize("rho", [-0.5, 0, 0.6, 1])
def test_equal_normal_actions_sum_to_the_return_value_of_their_sum(rho):
    rules = combine({"actions": NORMAL, "correlation": rho, "return_period": 100}).combinations
    assert rules["exact"].total == pytest.approx(
        stats.norm.isf(0.01, 15, 2 * math.sqrt(2 + 2 * rho))
    )
    assert rules["turkstra-wave"].values == pytest.approx({"wave": 14.6527, "wind": 5}, abs=1e-4)
    assert rules["sum-of-maxima"].return_periods == pytest.approx({"wave": 100, "wind": 100})


def test_the_example_follows_the_standards_equations(cli, examples):
    out = cli("combine", examples / "wave-and-wind.toml", "--json").json
    rho = out["fitted_normal_correlation"]
    assert rho == pytest.approx(out["normal_correlation"], abs=0.005)
    assert out["standard_ez"] == pytest.approx(2.904 + 1.203 * rho, abs=0.001)


def test_eq_3_43_is_not_used_outside_its_range():
    action = {"distribution": "weibull", "shape": 1.3, "scale": 1}
    result = combine({"actions": {"a": action, "b": action}, "correlation": 0.9})
    assert result.normal_correlation / 0.9 == pytest.approx(1.010, abs=0.001)
    assert result.fitted_normal_correlation is None
    assert "outside its range" in result.warnings[0]


@pytest.mark.parametrize("actions", [{"wave": NORMAL["wave"]}, NORMAL | {"wind": 3}])
def test_two_random_actions_are_needed(actions):
    with pytest.raises(InputError, match="actions"):
        combine({"actions": actions, "correlation": 0.5})
