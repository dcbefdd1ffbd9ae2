"""The wave force model my-plugin."""

import math

import attrs

import bohatei
from bohatei import Loads, Section, Wave, setting


@attrs.frozen(kw_only=True)
class MyPlugin(bohatei.WaveForceModel):
    """A uniform pressure of a shallow-water wave, up to 1.25 H above still water."""

    name = "my-plugin"
    scatter = (1.0, 0.3)  # bias and CoV of the true force over this one: put in your own

    coefficient: float = setting("Pressure over ρgH.", 1.5, above=0)

    def loads(self, wave: Wave, section: Section) -> Loads:
        pressure = self.coefficient * wave.water_density * wave.gravity / 1000 * wave.height
        top = min(section.crest_level, wave.water_level + 1.25 * wave.height)
        height, depth = top - section.base_level, wave.water_level - wave.seabed_level
        return Loads(
            wavelength=wave.period * math.sqrt(wave.gravity * depth),
            horizontal=pressure * height,
            horizontal_moment=pressure * height**2 / 2,  # about the base
            uplift=0.0,
            uplift_moment=0.0,
            coefficients={"p": pressure},
        )


@bohatei.hookimpl
def bohatei_wave_force_model() -> type[MyPlugin]:
    return MyPlugin
