"""The structure type my-plugin."""

import attrs

import bohatei
from bohatei import Force, Model, Part, Section, Values, Variable, setting


@attrs.frozen(kw_only=True)
class MyPlugin(bohatei.StructureType):
    """A concrete block in the wind."""

    name = "my-plugin"
    limit_states = ("sliding", "overturning")

    # The keys of a case. Design varies `width`.
    width: float = setting("Width.", unit="m", above=0)
    height: float = setting("Height.", 2.0, unit="m", above=0)
    wind: float = setting("Wind force.", unit="kN/m", above=0)

    def section(self) -> Section:
        block = Part.rectangle("block", "concrete", (0, self.width), (0, self.height))
        return Section(parts=(block,), width=self.width, base_level=0, crest_level=self.height)

    def variables(self, model: Model) -> list[Variable]:
        return [
            Variable.normal("concrete", 24.0, bias=1, cov=0, unit="kN/m³"),
            Variable.normal("friction", 0.5, bias=1, cov=0.1),  # `sliding` reads this name
            Variable.normal("wind", self.wind, bias=1, cov=0.2, unit="kN/m"),
        ]

    def forces(self, model: Model, values: Values) -> list[Force]:
        """`values` holds arrays of samples."""
        weight = values["concrete"] * self.width * self.height
        return [
            Force("weight", vertical=weight, arm=self.width / 2),
            Force("wind", horizontal=values["wind"], height=self.height / 2),
        ]


@bohatei.hookimpl
def bohatei_structure_type() -> type[MyPlugin]:
    return MyPlugin
