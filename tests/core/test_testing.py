"""Each conformance check catches a plugin that breaks its contract."""

import importlib
import itertools
import math

import attrs
import numpy as np
import pytest

from bohatei import Check, Comparison, Force, Status, WaveHeights, testing
from bohatei.scaffold import KINDS

CLIMATE = {
    "annual_maximum_wave": {"distribution": "gumbel", "mean": 6, "sd": 1},
    "wave_steepness": 0.03,
    "low_water": 0,
    "high_water": 1,
    "seabed_depth": 15,
}


def changed(**fields):
    """The template's own result with other values, each a function of that result."""
    return lambda own, *args, **more: attrs.evolve(
        result := own(*args, **more), **{name: value(result) for name, value in fields.items()}
    )


def in_place(own, model, values):
    values["wind"] *= 2
    return own(model, values)


def pushing(force):
    return lambda own, model, values: [*own(model, values), Force("", horizontal=force(values))]


def unknown_is_safe(own, problem, modes, run):
    return own(problem, {name: e for name, e in modes.items() if e.status.trusted}, run)


def healing(exposure):
    return lambda generator, lives: lambda damage, storm: storm.significant_height - 5.5


def careless(own, lines, quantity, column):
    [float(line.split()[1]) for line in lines[1:] if line]
    return own(lines, quantity, column)


# The kind, the method that is replaced, its replacement (which gets the original), the message.
FAULTS = [
    ("structure-type", "forces", pushing(lambda v: math.sqrt(v["wind"])), "fails on arrays"),
    ("structure-type", "forces", pushing(lambda v: np.mean(v["wind"])), "differs from"),
    ("structure-type", "forces", in_place, "changes the array of wind"),
    ("structure-type", "forces", lambda own, m, v: own(m, {**v, "wind": 30}), "wind changes no"),
    ("structure-type", "variables", lambda own, model: own(model) * 2, "share a name"),
    ("limit-state", "balance", lambda own, m, v: (np.max(v["friction"]), 0.5), "differs from"),
    ("limit-state", "check", lambda *_: Check(resistance=2, load=1), "ignores γS"),
    ("limit-state", "check", changed(details=lambda _: {"x": object()}), "does not serialise"),
    ("wave-force-model", "loads", changed(horizontal=lambda x: x.horizontal + 900), "outlives"),
    ("wave-force-model", "loads", changed(horizontal_moment=lambda _: -1.0), "misses the body"),
    (
        "reliability-method",
        "estimate",
        changed(pf=lambda e: e.pf / 2, beta=lambda e: e.beta + 0.3),
        "where it is",
    ),
    (
        "reliability-method",
        "estimate",
        changed(evaluations=lambda _: np.random.randint(1, 10**9)),
        "One seed",
    ),
    ("reliability-method", "estimate", changed(alpha=lambda _: {"R": -0.6, "S": 0.8}), "α of a"),
    (
        "reliability-method",
        "estimate",
        changed(status=lambda e: Status.CONVERGED if e.status == "undefined" else e.status),
        "NaN gives a trusted",
    ),
    ("system-method", "combine", changed(pf_upper=lambda s: s.pf_lower), "independent modes"),
    ("system-method", "combine", unknown_is_safe, "unsolved modes"),
    ("design-rule", "least_size", lambda own, *args: own(*args) - 1, "does not meet"),
    ("executor", "map", lambda own, task, items, **k: own(task, [*items], **k), "may be endless"),
    (
        "executor",
        "map",
        lambda own, *a, **k: reversed([*itertools.islice(own(*a, **k), 20)]),
        "order",
    ),
    ("wave-transformation", "heights", lambda own, h, *_: WaveHeights(h, 2 * h), "does not break"),
    ("damage-model", "exposure", changed(begin=healing), "heals"),
    ("record-reader", "recognises", lambda *_: True, "claims a file"),
    ("record-reader", "read", careless, "not an InputError"),
    ("command", "execute", lambda own, overrides, run: own({}, run), "ignores an unknown"),
    (
        "validation",
        "comparisons",
        lambda *_: [Comparison(quantity="x", ours=1, published=2)],
        "no cause",
    ),
]


@pytest.mark.parametrize(("kind", "method", "fault", "words"), FAULTS, ids=[f[3] for f in FAULTS])
def test_a_breach_is_caught(kind, method, fault, words, tmp_path):
    stem = kind.replace("-", "_")
    sound = importlib.import_module(f"bohatei.scaffold.templates.{stem}").MyPlugin

    def replacement(self, *args, **more):
        return fault(getattr(sound, method).__get__(self), *args, **more)

    faulty = type("Faulty", (sound,), {method: replacement, "__doc__": "Faulty."})
    (tmp_path / "r.txt").write_text("my-plugin gauge\n2024-01-31T09:00 1.5\n2024-01-31T10:00 1.6")
    given = {
        "structure-type": [{"width": 2, "wind": 30}],
        "damage-model": [CLIMATE],
        "record-reader": [tmp_path / "r.txt"],
        "command": [{"beta": 2}],
    }
    with pytest.raises(testing.ConformanceError, match=words):
        getattr(testing, f"check_{stem}")(faulty, *given.get(kind, []))


def test_every_kind_has_a_fault():
    assert {fault[0] for fault in FAULTS} == set(KINDS)


def test_an_example_that_does_not_run_is_caught(tmp_path):
    (tmp_path / "x.toml").write_text("# Run: bohatei assess x.toml\ntype = 'composite'\n")
    with pytest.raises(testing.ConformanceError, match="period: missing"):
        testing.check_example(tmp_path / "x.toml")
