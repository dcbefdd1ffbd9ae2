"""Bearing of the mound and seabed under an eccentric, inclined load.

Yoshioka and Nagao (2005), eq. 11 and 20 and §4.1. The base reaction is a uniform q = V/2b' over
2b' from the toe, and circles start at the far end of that strip.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import ClassVar

import attrs

from bohatei import (
    Check,
    Derived,
    Factors,
    InputError,
    LimitState,
    Margin,
    Model,
    Numeric,
    Resultant,
    Text,
    Values,
    Variable,
    hookimpl,
    setting,
)
from bohatei_plugins.physics.slip import Slip
from bohatei_plugins.physics.slip.foundation import Foundation
from bohatei_plugins.physics.slip.strip import NARROWEST, Base, FixedStrip, MovingStrip, free_width


def load_width(model: Model, total: Resultant) -> float:
    """2b'; zero if the body floats or topples, and never more than the base."""
    if total.vertical <= 0:
        return 0.0
    return float(min(max(free_width(total), 0.0), model.section.base_width))


@attrs.frozen(kw_only=True)
class Bearing(LimitState):
    """Simplified Bishop through the mound and the layers beneath, over all circles."""

    name: ClassVar[str] = "bearing"
    ja: ClassVar[str] = "支持力"
    sources: ClassVar[tuple[str, ...]] = ("Bishop (1955), Géotechnique 5(1)",)
    takes_analysis_factor: ClassVar[bool] = True

    slices: int = setting("Slices, before breaks at corners.", 30, at_least=5, at_most=1000)
    layer_thickness: float = setting("Of independent sublayers.", 2.5, unit="m", at_least=0.5)
    fixed_circle: bool = setting("Keep the circle that is critical at mean values.", False)
    load_width: str = setting(
        "mean: β as in the paper, with 2b' of the mean loads and H at its own height. sampled: "
        "as in the safety factor, with 2b' of each sample or of the design values.",
        "mean",
        choices=("mean", "sampled"),
    )

    def __attrs_post_init__(self) -> None:
        if self.fixed_circle and self.load_width == "sampled":
            remedy = "Set load_width to mean."
            raise InputError("the circle moves with a sampled load width", remedy, "fixed_circle")

    def variables(self, model: Model) -> Sequence[Variable]:
        return Foundation.of(model.section, self.layer_thickness).variables

    def _base(self, model: Model) -> Base:
        return Base(Foundation.of(model.section, self.layer_thickness), self.slices)

    def balance(self, model: Model, values: Values) -> tuple[Numeric, Numeric]:
        return 1.0, 1 - self.margin(model).function(values)

    def margin(self, model: Model) -> Margin:
        """1 - driving/resisting at F = 1, by default with 2b' of the mean loads."""
        means = model.mean_values()
        mean = model.resultant(means)
        width = load_width(model, mean)
        if self.load_width == "sampled" and mean.vertical > 0:
            return MovingStrip(model, self._base(model)).margin()
        if width < NARROWEST:
            return _resultant_in_base(model, floats=mean.vertical <= 0)
        circles = FixedStrip.of(model, self._base(model), width)
        return circles.branch(means) if self.fixed_circle else circles.margin()

    def check(self, model: Model, factors: Factors) -> Check:
        """H acts at base level. The ratio is Bishop's F, or with factors eq. 20 at F = 1."""
        values = factors.design_values(model.variables)
        sampled = self.load_width == "sampled"
        total = model.resultant(values if sampled else model.characteristic_values())
        width = load_width(model, total)
        q = total.vertical / max(width, NARROWEST)
        if factors["load_width"] != 1 and (
            width < NARROWEST or factors["load_width"] * width > model.section.base_width
        ):
            # §5.2: where the factor cannot give the mean 2b', work it out from the mean loads.
            width = load_width(model, model.resultant(model.mean_values()))
            vertical = factors["surcharge"] * factors["load_width"] * total.vertical
            q = min(vertical, model.resultant(model.mean_values()).vertical) / max(width, NARROWEST)
        else:
            width, q = factors["load_width"] * width, factors["surcharge"] * q
        if width < NARROWEST:
            return Check(resistance=0.0, load=1.0, warnings=(_OUTSIDE,))
        horizontal = float(model.resultant(values).horizontal)
        base = self._base(model)
        search = base.search(width, "bishop-at-one" if factors.values else "bishop")
        slip = Slip.worst([search], base.strengths(values, width, q * width, horizontal, 0.0))
        return Check(
            resistance=factors.on_resistance,
            load=factors.on_load * slip.utilisation,
            formula="Σ[(c·s + (w + q·s) tan φ) / m_α] / (Σ(w + q·s) sin θ + H·a/r)",
            working=f"q = {q:.1f} kPa, 2b' = {width:.2f} m, H = {horizontal:.1f} kN/m, "
            f"r = {slip.circle.radius:.2f} m",
            details={"surcharge": q, "load_width": width, "circle": slip.circle},
            surface=slip.arc,
            warnings=slip.warnings,
        )

    def factored(self, model: Model) -> Collection[str]:
        """The soil, and whatever changes the horizontal force; weights come in through q."""
        if self.load_width == "sampled":  # q and 2b' follow from the design values
            return super().factored(model)
        values = model.characteristic_values()
        horizontal = model.resultant(values).horizontal
        return [variable.name for variable in self.variables(model)] + [
            name
            for name, value in values.items()
            if model.resultant({**values, name: 1.01 * value}).horizontal != horizontal
        ]

    def derived(self, model: Model) -> Mapping[str, Derived]:
        total = model.resultant(model.characteristic_values())
        width = load_width(model, total)
        mean_width = load_width(model, model.resultant(model.mean_values()))
        if min(width, mean_width) < NARROWEST or self.load_width == "sampled":
            return {}
        return {
            "surcharge": Derived(
                total.vertical / width, lambda values: model.resultant(values).vertical / mean_width
            ),
            "load_width": Derived(width, lambda _: mean_width),
        }


def _resultant_in_base(model: Model, floats: bool) -> Margin:
    def margin(values: Values) -> Numeric:
        total = model.resultant(values)
        return total.vertical if floats else total.resisting_moment - total.overturning_moment

    return Margin(margin, warnings=(_FAILS_AT_MEAN,))


_OUTSIDE = Text(
    "The body floats or its resultant lies outside the base: the bearing safety factor is 0.",
    "堤体が浮上するか合力が底面の外にあるため、支持力の安全率は 0 です。",
)
_FAILS_AT_MEAN = Text(
    "The body floats or topples under mean loads. The bearing β is that of this alone, and the "
    "true one is lower still.",
    "平均荷重で堤体が浮上または転倒します。"
    "支持力の β はその事象のみの値で、実際はさらに低くなります。",
)


@hookimpl
def bohatei_limit_state() -> type[LimitState]:
    return Bearing
