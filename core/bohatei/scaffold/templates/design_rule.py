"""The design rule my-plugin."""

import attrs

import bohatei
from bohatei import Case, Factors, Run, setting


@attrs.frozen(kw_only=True)
class MyPlugin(bohatei.DesignRule):
    """Every mode reaches one safety factor."""

    name = "my-plugin"

    target: float = setting("The safety factor.", 1.3, above=0)  # set by --target

    def reserves(self, case: Case, run: Run) -> dict[str, float]:
        """Design finds the least size at which none of these is negative."""
        models = case.models()
        return {
            mode: min(state.check(model, Factors()).ratio for model in models) - self.target
            for mode, state in models[0].limit_states.items()
        }


@bohatei.hookimpl
def bohatei_design_rule() -> type[MyPlugin]:
    return MyPlugin
