"""The limit state my-plugin."""

import attrs

import bohatei
from bohatei import Model, Numeric, Values, setting


@attrs.frozen(kw_only=True)
class MyPlugin(bohatei.LimitState):
    """The resultant stays far enough from the toe."""

    name = "my-plugin"
    in_system = False  # a serviceability check

    share: float = setting("Least distance, as a share of the base.", 0.2, above=0, below=0.5)

    def balance(self, model: Model, values: Values) -> tuple[Numeric, Numeric]:
        """Resistance and load; `values` holds arrays of samples."""
        total = model.resultant(values)
        moment = total.resisting_moment - total.overturning_moment
        return moment, total.vertical * self.share * model.section.base_width


@bohatei.hookimpl
def bohatei_limit_state() -> type[MyPlugin]:
    return MyPlugin
