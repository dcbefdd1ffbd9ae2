"""A caisson whose top slopes back, so that the wave presses it down."""

from __future__ import annotations

import math
from typing import ClassVar

import attrs

from bohatei import InputError, Part, StructureType, Text, hookimpl, setting
from bohatei_plugins.physics.gravity_body import PLAIN, SLAB, filled_box
from bohatei_plugins.structures.caisson import Caisson


@attrs.frozen(kw_only=True)
class SlopingTop(Caisson):
    """A caisson whose top slopes back, so that the wave presses it down."""

    name: ClassVar[str] = "sloping-top"
    ja: ClassVar[str] = "上部斜面堤"
    wave_force_model: ClassVar[str | None] = "goda-sloping"
    wave_force_scatter = ((0.777, 0.232), (0.868, 0.243))
    body_description: ClassVar[str] = Text(
        "The body is assumed from the outline: a sand-filled caisson up to the foot of the "
        "slope, solid plain concrete above. Give `parts` for a real design.",
        "堤体は外形から仮定（斜面下端まで中詰砂ケーソン、"
        "その上は無筋コンクリート）。実設計では parts を入力してください。",
    )

    slope_angle: float = setting(
        "From the horizontal.", 45.0, unit="°", at_least=20, below=90, ja="斜面角度"
    )
    slope_start: float | None = setting(
        "Level of the foot of the slope; by default the tide level.",
        None,
        unit="m",
        ja="斜面下端高",
    )

    @property
    def foot(self) -> float:
        return self.tide_level if self.slope_start is None else self.slope_start

    @property
    def run(self) -> float:
        return (self.crest_level - self.foot) / math.tan(math.radians(self.slope_angle))

    def dimensions(self) -> dict[str, float]:
        return {"slope_start": self.foot, "slope_angle": self.slope_angle}

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        if not -self.base_depth < self.foot < self.crest_level:
            remedy = "Put it between the base and the crest."
            raise InputError(f"{self.foot:g} m is not on the wall", remedy, "slope_start")
        if self.width < self.run - 1e-9:
            problem = f"{self.width:g} m is less than the slope's run of {self.run:.2f} m"
            raise InputError(problem, "Widen the wall, or lower the crest.", "width")

    def body(self) -> list[Part]:
        base, crest = -self.base_depth, self.crest_level
        top = ((0.0, self.foot), (self.width, self.foot), (self.width, crest), (self.run, crest))
        return [
            *filled_box((0, self.width), (base, self.foot), SLAB * (self.foot - base)),
            Part(Text("sloping top", "斜面上部工"), PLAIN, top),
        ]

    def design_range(self) -> tuple[float, float]:
        return self.run, super().design_range()[1]


@hookimpl
def bohatei_structure_type() -> type[StructureType]:
    return SlopingTop
