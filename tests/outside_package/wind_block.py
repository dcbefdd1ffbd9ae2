"""A structure type and a solver, as a stranger would write them."""

import attrs

import bohatei
from bohatei import Force, Part, Section, Variable, setting


@attrs.frozen(kw_only=True)
class WindBlock(bohatei.StructureType):
    """A concrete block in the wind."""

    name = "wind-block"

    width: float = setting("Width.", unit="m", above=0)
    wind: float = setting("Wind force.", unit="kN/m", above=0)

    def section(self):
        block = Part.rectangle("block", "concrete", (0, self.width), (0, 2))
        return Section(parts=(block,), width=self.width, base_level=0, crest_level=2)

    def variables(self, model):
        return [
            Variable.normal("friction", 0.5, bias=1, cov=0.1),
            Variable.normal("wind", self.wind, bias=1, cov=0.2),
        ]

    def forces(self, model, values):
        return [
            Force("weight", vertical=24 * 2 * self.width, arm=self.width / 2),
            Force("wind", horizontal=values["wind"], height=1),
        ]


@attrs.frozen(kw_only=True)
class Counting(bohatei.ReliabilityMethod):
    """Counts failures in a fixed number of samples."""

    name = "counting"

    samples: int = setting("Samples.", 200_000, at_least=1)

    def estimate(self, problem, run):
        u = run.generator().standard_normal((self.samples, problem.vector.dimension))
        pf = float((~(problem.evaluate(u) >= 0)).mean())
        if pf == 0:
            return bohatei.Estimate(
                method=self.name,
                pf=3 / self.samples,
                status=bohatei.Status.NO_FAILURES,
                interval=(0, 3 / self.samples),
            )
        return bohatei.Estimate(method=self.name, pf=pf, evaluations=self.samples)


@bohatei.hookimpl
def bohatei_structure_type():
    return WindBlock


@bohatei.hookimpl
def bohatei_reliability_method():
    return Counting
