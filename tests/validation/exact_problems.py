"""Seeded problems with steps, islands and systems, whose Pf is known without bohatei.

Each is built on independent standard normal coordinates, which are the file's variables
themselves or random combinations of them. Pf comes from closed forms or one quadrature.
Run this file for the counts in docs/reliability.md: `exact_problems.py METHOD [SEED] [--opaque]`.
"""

import argparse
import collections
import itertools
import math
import time

import attrs
import numpy as np
from scipy import integrate, optimize, special, stats

import bohatei

COUNT = 200
TOLERANCE = 0.15


def tail(x):
    return special.ndtr(-x)


def beta_of(pf):
    return -special.ndtri(pf)


@attrs.frozen
class Exact:
    name: str
    document: dict
    pf: float


class Space:
    """Variables of mixed families, and orthonormal coordinates written as expressions of them."""

    def __init__(self, rng, n):
        self.n, self.variables, self.normals = n, {}, []
        self.centres, self.spreads = rng.uniform(1, 4, n), rng.uniform(0.1, 0.5, n)
        for i, (centre, spread) in enumerate(zip(self.centres, self.spreads, strict=True)):
            if rng.random() < 0.3:
                self.variables[f"x{i}"] = {
                    "distribution": "lognormal",
                    "mu": centre,
                    "sigma": spread,
                }
                self.normals.append(f"log(x{i})")
            else:
                self.variables[f"x{i}"] = {"mean": centre, "sd": spread}
                self.normals.append(f"x{i}")
        # Each coordinate is one variable, or mixes a few, or mixes them all.
        mixed = rng.choice([1, 3, n])
        self.rotation = np.zeros((n, n))
        for start in range(0, n, mixed):
            size = min(mixed, n - start)
            block = np.linalg.qr(rng.standard_normal((size, size)))[0]
            self.rotation[start : start + size, start : start + size] = block
        self.rotation = rng.permutation(self.rotation) * rng.choice([-1, 1], (n, 1))

    def along(self, weights):
        """The sum of weight × coordinate, for {coordinate: weight}."""
        row = sum(weight * self.rotation[j] for j, weight in weights.items()) / self.spreads
        terms = (f"{c:.8f}*{x}" for c, x in zip(row, self.normals, strict=True) if c)
        return f"({' + '.join(terms)} - {row @ self.centres:.8f})"

    def y(self, j):
        return self.along({j: 1.0})


def hidden_share(rng):
    """Of Pf, in the part that the gradient does not lead to."""
    return rng.uniform(0.1, 0.99)


def step(rng, space, pf, conditions=1):
    """The resistance drops once one coordinate passes a level, or several do at once."""
    hidden = hidden_share(rng) * pf
    fails_after = 10 ** rng.uniform(max(-2.5, math.log10(5 * hidden)), -0.001)
    exponents = rng.dirichlet(np.full(conditions, 4.0))
    chances = (hidden / fails_after) ** exponents
    passed = chances.prod()
    before, after = beta_of((pf - hidden) / (1 - passed)), beta_of(fails_after)
    test = "*".join(f"({space.y(j + 1)} > {beta_of(p)})" for j, p in enumerate(chances))
    if rng.random() < 0.5:
        return f"where({test}, {after}, {before}) - {space.y(0)}", pf
    return f"{before} - {before - after}*{test} - {space.y(0)}", pf


def joint_step(rng, space, pf):
    return step(rng, space, pf, conditions=min(rng.choice([2, 2, 3]), space.n - 1))


def oblique_step(rng, space, pf):
    """A step in a combination that is correlated with the load, either way."""
    rho, drop = rng.uniform(-0.6, 0.6), rng.uniform(2, 6)
    before = beta_of((1 - hidden_share(rng)) * pf)
    spread = math.sqrt(1 - rho**2)

    def exact(level):
        def density(y):
            return stats.norm.pdf(y) * tail((level - rho * y) / spread)

        return tail(before) + integrate.quad(density, before - drop, before, epsabs=0)[0]

    level = optimize.brentq(lambda level: exact(level) - pf, -8, 12)
    surge = space.along({0: rho, 1: spread})
    return f"{before} - where({surge} > {level}, {drop}, 0) - {space.y(0)}", exact(level)


def ball(rng, space, pf):
    """An island in 1 to n coordinates, beside a plane that it may overlap."""
    k = int(rng.integers(1, min(space.n, rng.choice([3, 6, 20])) + 1))
    radius = rng.uniform(0.3, 1.0) * math.sqrt(k) + 0.05 * k
    hidden = hidden_share(rng) * pf
    while stats.chi2.cdf(radius**2, k) < 3 * hidden:
        radius *= 1.1
    distance = optimize.brentq(lambda d: stats.ncx2.cdf(radius**2, k, d * d) - hidden, 1e-3, 20)
    centre = rng.standard_normal(k)
    centre *= distance / np.linalg.norm(centre)
    plane = beta_of(pf - hidden)
    first = 0 if k == space.n or rng.random() < 0.5 else 1
    overlap = hidden * tail(plane) if first else _ball_beyond(plane, centre, radius)
    squares = " + ".join(f"({space.y(first + j)} - {c})^2" for j, c in enumerate(centre))
    main = f"{plane} - {space.y(0)}"
    if rng.random() < 0.6:
        return f"where({squares} < {radius**2}, -1, {main})", pf - overlap
    return f"min({main}, {10 ** rng.uniform(-1, 2)}*({squares} - {radius**2}))", pf - overlap


def _ball_beyond(plane, centre, radius):
    """P(in the ball, and its first coordinate is over `plane`)."""

    def density(y):
        rest = radius**2 - (y - centre[0]) ** 2
        others = centre[1:]
        inside = stats.ncx2.cdf(rest, len(others), others @ others) if len(others) else 1.0
        return stats.norm.pdf(y) * inside

    low, high = max(plane, centre[0] - radius), centre[0] + radius
    return integrate.quad(density, low, high, epsabs=0)[0] if low < high else 0.0


def boxes(rng, space, pf):
    """One to three bands or boxes on coordinates of their own, with or without a plane."""
    free = list(range(1, space.n))
    sides = []
    while free and len(sides) < rng.integers(1, 4):
        sides.append([free.pop() for _ in range(min(rng.integers(1, 4), len(free)))])
    hidden = pf if rng.random() < 0.25 else hidden_share(rng) * pf
    tests, safe = [], 1 - (pf - hidden)
    for coordinates, share in zip(sides, rng.dirichlet(np.full(len(sides), 2.0)), strict=True):
        chances = (share * hidden) ** rng.dirichlet(np.full(len(coordinates), 4.0))
        edges = []
        for j, chance in zip(coordinates, chances, strict=True):
            beyond = min(chance * rng.uniform(1.05, 2.5), (1 + chance) / 2)
            low, high = beta_of(beyond), beta_of(beyond - chance)
            edges.append(f"abs({space.y(j)} - {(low + high) / 2}) - {(high - low) / 2}")
        tests.append(f"max({', '.join(edges)})" if len(edges) > 1 else edges[0])
        safe *= 1 - chances.prod()
    text = f"{beta_of(pf - hidden)} - {space.y(0)}" if hidden < pf else "1"
    for test in tests:
        text = f"where({test} < 0, -1, {text})"
    return text, 1 - safe


def system(rng, space, pf, cut_sets):
    """Members that share one factor, and are independent once it is given."""
    count = 1 + max(map(max, cut_sets))
    loadings = rng.uniform(rng.choice([-0.5, 0.0, 0.5]), 0.9, count)
    own, offsets = np.sqrt(1 - loadings**2), rng.uniform(-0.4, 0.4, count)
    factor = np.linspace(-10, 10, 4001)

    def exact(shift):
        given = tail((shift + offsets[:, None] - loadings[:, None] * factor) / own[:, None])
        return integrate.simpson(stats.norm.pdf(factor) * _any_cut_set(given, cut_sets), x=factor)

    shift = optimize.brentq(lambda shift: exact(shift) - pf, -4, 9)
    members = []
    for i in range(count):
        margin = f"({shift + offsets[i]} - {space.along({0: loadings[i], i + 1: own[i]})})"
        if rng.random() < 0.3:  # the same region, from a margin that is far from linear
            margin = rng.choice([f"(exp({margin}/2) - 1)", f"tanh({margin})"])
        members.append(f"{10 ** rng.uniform(-2, 2)}*{margin}")
    groups = [[members[i] for i in cut] for cut in cut_sets]
    if rng.random() < 0.5:
        modes = [{"parallel": group} if group[1:] else group[0] for group in groups]
        return {f"mode{i}": mode for i, mode in enumerate(modes)}, exact(shift)
    modes = [f"max({', '.join(group)})" if group[1:] else group[0] for group in groups]
    return f"min({', '.join(modes)})" if modes[1:] else modes[0], exact(shift)


def _any_cut_set(chances, cut_sets):
    """For independent members, by inclusion and exclusion unless the sets are disjoint."""
    if sum(map(len, cut_sets)) == len(set().union(*cut_sets)):
        each = np.array([chances[list(cut)].prod(axis=0) for cut in cut_sets])
        return -np.expm1(np.log1p(-np.minimum(each, 1 - 1e-16)).sum(axis=0))
    return sum(
        (-1) ** (size + 1) * chances[list(set().union(*chosen))].prod(axis=0)
        for size in range(1, len(cut_sets) + 1)
        for chosen in itertools.combinations(cut_sets, size)
    )


def parallel(rng, space, pf):
    return system(rng, space, pf, [range(rng.integers(2, min(space.n, 9)))])


def series(rng, space, pf):
    return system(rng, space, pf, [[i] for i in range(rng.integers(2, min(space.n, 13)))])


def cut_sets(rng, space, pf):
    """A series of parallel groups, which may share members."""
    members = min(space.n - 1, 8)
    sizes = rng.integers(2, min(members, 3) + 1, rng.integers(2, 5))
    return system(rng, space, pf, [rng.choice(members, size, replace=False) for size in sizes])


KINDS = [
    (step, 2),
    (oblique_step, 2),
    (joint_step, 3),
    (ball, 2),
    (boxes, 2),
    (parallel, 3),
    (series, 3),
    (cut_sets, 4),
]
"""Each with its fewest variables."""


def exact_problem(seed, number, pf=None):
    """Pf is drawn between 1e-7 and 3e-3, unless a value to aim at is given."""
    rng = np.random.default_rng([seed, number])
    kind, fewest = KINDS[number % len(KINDS)]
    space = Space(rng, int(rng.integers(fewest, 21)))
    limit_state, pf = kind(rng, space, pf or 10 ** rng.uniform(-7, -2.5))
    # An unread variable would be dropped before solving, and make the problem smaller.
    idle = " + ".join(f"0*{name}" for name in space.variables)
    if isinstance(limit_state, str):
        limit_state = f"{limit_state} + {idle}"
    document = {"limit_state": limit_state, "variables": space.variables}
    return Exact(f"{number}-{kind.__name__}-{space.n}", document, float(pf))


def opaque(document):
    """As a Python function would be: with no word of its thresholds or members."""
    problem = bohatei.load_problem(document)
    margins = {name: bohatei.Margin(margin.function) for name, margin in problem.margins.items()}
    return bohatei.Problem(problem.vector, margins)


def outcome(exact, estimate):
    """Right, doubtful or wrong. A doubtful result is not right, however close."""
    if not estimate.status.trusted:
        return "doubtful"
    return "right" if abs(estimate.pf / exact.pf - 1) <= TOLERANCE else "wrong"


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("method")
    parser.add_argument("seed", type=int, nargs="?", default=0)
    parser.add_argument("--opaque", action="store_true")
    parser.add_argument("--count", type=int, default=COUNT)
    options = parser.parse_args()
    counts, start = collections.Counter(), time.process_time()
    for number in range(options.count):
        exact = exact_problem(options.seed, number)
        source = opaque(exact.document) if options.opaque else exact.document
        estimate = bohatei.solve(source, method=options.method).estimate
        counts[outcome(exact, estimate)] += 1
        if outcome(exact, estimate) != "right":
            ratio = estimate.pf / exact.pf
            print(f"{exact.name}: {ratio:.2f} × {exact.pf:.1e}, {estimate.status}", flush=True)
    print(f"{dict(counts)} in {time.process_time() - start:.0f} s")


if __name__ == "__main__":
    main()
