from bohatei import Run
from bohatei_plugins.validations.extreme_values import ExtremeValues


def test_every_published_value_is_met_but_eq_3_43_at_the_edge_of_its_range():
    comparisons = list(ExtremeValues().comparisons(Run()))
    missed = [c.quantity for c in comparisons if not c.met]
    assert missed == ["Eq. 3.43, ρ'/ρ at V = 0.5, ρ = 0.9"]
