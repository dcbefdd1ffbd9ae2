"""The compiled method of slices, for a mass that slides towards +x.

A circle is (entry x, exit x, bulge): bulge 0 is the chord, and at 1 the arc is vertical at its
upper end. The kernel works with the utilisation 1/F, which stays finite when nothing drives.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numba import njit

from bohatei import Array

BISHOP, FELLENIUS, BISHOP_AT_ONE = 0, 1, 2
LEAST_M_ALPHA = 0.2
"""Whitman and Bailey's (1967) limit, below which a slice's resistance is not believed."""
INADMISSIBLE = -1e30

_compiled = njit(cache=True, nogil=True, fastmath=True, error_model="numpy")
# Without reference counts, which would cost more than the arithmetic; these allocate nothing.
# Inlined, or a fresh process would call other copies of them than one that loads the cache, and
# get other last digits.
_inner = njit(nogil=True, fastmath=True, error_model="numpy", _nrt=False, forceinline=True)


@_inner
def _greater(a: float, b: float) -> float:
    """`max`, in a form that the compiler vectorises."""
    return a if a > b else b


@_inner
def _interval(xs: Array, x: float) -> int:
    j = 0
    while j < len(xs) - 2 and xs[j + 1] <= x:
        j += 1
    return j


@_inner
def _level(xs: Array, levels: Array, j: int, k: int, x: float) -> float:
    return levels[j, k] + (levels[j + 1, k] - levels[j, k]) * (x - xs[j]) / (xs[j + 1] - xs[j])


@_inner
def _cut(ground: Any, state: Any, xa: float, xb: float, bulge: float, count: int) -> Any:
    """Fill `work` with slices of equal angle, broken at nodes and at changes of soil.

    Returns their number (0 if the arc leaves the ground) and the driving moment over the radius.
    """
    xs, levels, layer_top, _ = ground
    soil, overburden, surface, work = state
    j = _interval(xs, xa)
    ya, yb = _level(xs, levels, j, 0, xa), _level(xs, levels, _interval(xs, xb), 0, xb)
    dx, dy = xb - xa, yb - ya
    half = bulge * math.atan2(dx, abs(dy))
    offset = 0.5 / math.tan(half)
    xc, yc = (xa + xb) / 2 - offset * dy, (ya + yb) / 2 + offset * dx
    r2 = (xa - xc) ** 2 + (ya - yc) ** 2
    turn_cos, turn_sin = math.cos(2 * half / count), math.sin(2 * half / count)
    u, v = xa - xc, ya - yc  # the end of the current nominal slice, from the centre
    x0, y0, k, n, done, moment = xa, ya, 0, 0, 0, 0.0
    bands, xn, yn = levels.shape[1] - 1, xa, ya
    while x0 < xb - 1e-9:
        if x0 >= xn - 1e-12:
            u, v = u * turn_cos - v * turn_sin, u * turn_sin + v * turn_cos
            done += 1
            xn, yn = (xb, yb) if done >= count else (xc + u, yc + v)
        while xs[j + 1] <= x0 + 1e-12 and j < len(xs) - 2:
            j += 1
        x1, y1 = xn, yn
        if xs[j + 1] < x1 - 1e-12:
            x1 = xs[j + 1]
            y1 = yc - math.sqrt(max(r2 - (x1 - xc) ** 2, 0.0))
        scale = 1 / (xs[j + 1] - xs[j])
        t0, t1 = (x0 - xs[j]) * scale, (x1 - xs[j]) * scale
        left, right = levels[j], levels[j + 1]
        # The band just past the slice's start.
        t, y = t0 + 1e-4 * (t1 - t0), y0 + 1e-4 * (y1 - y0)
        while k < bands and y < left[k + 1] + t * (right[k + 1] - left[k + 1]) - 1e-11:
            k += 1
        while k > 0 and y > left[k] + t * (right[k] - left[k]) + 1e-11:
            k -= 1
        if k == bands or y1 > left[0] + t1 * (right[0] - left[0]) + 1e-7 or n == work.shape[1]:
            return 0, 0.0
        for edge in range(max(k, 1), k + 2):
            rise = right[edge] - left[edge]
            gap0, gap1 = y0 - left[edge] - t0 * rise, y1 - left[edge] - t1 * rise
            if gap0 * gap1 < 0 and 1e-4 < gap0 / (gap0 - gap1) < 1 - 1e-4:
                share = gap0 / (gap0 - gap1)
                x1, y1, t1 = x0 + share * (x1 - x0), y0 + share * (y1 - y0), t0 + share * (t1 - t0)
        # Within one band and interval everything is linear in t, so whole slices follow cheaply.
        top, gamma, gradient = layer_top[k], soil[0, k], soil[2, k]
        upper, upper_rise = left[k], right[k] - left[k]
        lower, lower_rise = left[k + 1], right[k + 1] - left[k + 1]
        stress = overburden[j, k] + gamma * upper + surface[0, j]
        stress_rise = overburden[j + 1, k] - overburden[j, k] + gamma * upper_rise
        cohesion = soil[1, k] + gradient * left[top]
        cohesion_rise = gradient * (right[top] - left[top])
        push = surface[1, j] * (yc - left[0]) - surface[2, j]
        push_rise = -surface[1, j] * (right[0] - left[0])
        start, tan_phi = xs[j], soil[3, k]
        while True:
            b, t, y = x1 - x0, (t0 + t1) / 2, (y0 + y1) / 2
            weight = max(stress + t * stress_rise - gamma * y, 0.0) * b
            moment += weight * (xc - (x0 + x1) / 2) + b * (push + t * push_rise)
            work[0, n], work[1, n], work[2, n] = b, y0 - y1, tan_phi
            work[3, n], work[4, n] = b * (cohesion + t * cohesion_rise - gradient * y), weight
            n += 1
            x0, y0, t0 = x1, y1, t1
            if x0 < xn or done >= count - 1 or n == work.shape[1]:
                break
            u, v = u * turn_cos - v * turn_sin, u * turn_sin + v * turn_cos
            done += 1
            x1, y1 = xn, yn = xc + u, yc + v
            t1 = (x1 - start) * scale
            if t1 >= 1 or not lower + t1 * lower_rise < y1 < upper + t1 * upper_rise:
                break
    return n, moment / math.sqrt(r2)


@_inner
def _utilisation(
    ground: Any, state: Any, xa: float, xb: float, bulge: float, count: int, method: int
) -> float:
    if xb - xa < 1e-6:
        return INADMISSIBLE
    n, driving = _cut(ground, state, xa, xb, bulge, count)
    if n == 0:
        return INADMISSIBLE
    work = state[3]
    cos, lean, tan_phi, strength, weight = work[0], work[1], work[2], work[3], work[4]
    fellenius = 1e-12
    # In place: width and drop become cos α and sin α·tan φ, and c·b gains W·tan φ.
    for i in range(n):
        scale = 1 / math.sqrt(cos[i] ** 2 + lean[i] ** 2 + 1e-300)
        cos[i] *= scale
        lean[i] *= tan_phi[i] * scale
    for i in range(n):
        friction = weight[i] * tan_phi[i]
        fellenius += strength[i] / _greater(cos[i], 1e-9) + friction * cos[i]
        strength[i] += friction
    if method == FELLENIUS or (method == BISHOP and driving <= 0):
        return driving / fellenius
    # Newton's method on s·R(s) = driving, with s = 1/F and m_α = cos α + s·sin α·tan φ.
    s = 1.0 if method == BISHOP_AT_ONE else 0.85 * driving / fellenius
    for _ in range(60):
        resistance, slope = 1e-12, 1e-12
        for i in range(n):
            m = cos[i] + s * lean[i]
            floor = -_greater(-LEAST_M_ALPHA, -cos[i])
            inverse = 1 / _greater(m, floor)
            resistance += strength[i] * inverse
            slope += strength[i] * inverse * (inverse * cos[i] if m > floor else 1.0)
        if method == BISHOP_AT_ONE:
            return driving / resistance
        change = (driving - s * resistance) / slope
        s = max(s + change, s / 2)
        if abs(change) < 1e-4 * s or s > 1e6:  # the next change would be its square
            break
    return s


@_inner
def _load(ground: Any, state: Any, soils: Array, loads: Array, sample: int) -> None:
    """Set `state` to one sample."""
    _, levels, _, loaded = ground
    soil, overburden, surface, _ = state
    for k in range(soil.shape[1]):
        for i in range(4):
            soil[i, k] = soils[i, k, sample]
    for j in range(len(levels)):
        for k in range(1, soil.shape[1]):
            weight = soil[0, k - 1] * (levels[j, k - 1] - levels[j, k])
            overburden[j, k] = overburden[j, k - 1] + weight
    for i in range(3):
        for j in range(loaded.shape[1]):
            surface[i, j] = 0.0
            for load in range(len(loaded)):
                surface[i, j] += loaded[load, j] * loads[i, load, sample]


@_compiled
def _new_state(ground: Any, count: int) -> Any:
    nodes, boundaries = ground[1].shape
    most = count + 3 * (nodes + boundaries) + 8
    soil, surface = np.zeros((4, boundaries - 1)), np.zeros((3, nodes))
    return soil, np.zeros((nodes, boundaries)), surface, np.zeros((5, most))


@_inner
def _try(ground: Any, state: Any, row: Array, box: Array, count: int, method: int) -> float:
    for i in range(3):
        row[i] = min(max(row[i], box[0, i]), box[1, i])
    row[3] = INADMISSIBLE
    if row[1] - row[0] >= box[2, 0]:
        row[3] = _utilisation(ground, state, row[0], row[1], row[2], count, method)
    return row[3]


@_inner
def _refine(
    ground: Any, state: Any, simplex: Array, box: Array, size: float, count: int, method: int
) -> None:
    """Nelder and Mead from row 0 of `simplex`, which ends as the worst circle found."""
    corners, span = 1, simplex[0, 1] - simplex[0, 0]
    for i in range(3):
        if box[1, i] > box[0, i]:
            for c in range(3):
                simplex[corners, c] = simplex[0, c]
            step = size * (1.0 if i == 2 else span)
            simplex[corners, i] += step if simplex[0, i] + step <= box[1, i] else -step
            _try(ground, state, simplex[corners], box, count, method)
            corners += 1
    last, trial, further = corners - 1, simplex[4], simplex[5]
    for _ in range(150):
        for a in range(1, corners):
            for b in range(a, 0, -1):
                if simplex[b, 3] > simplex[b - 1, 3]:
                    for c in range(4):
                        simplex[b, c], simplex[b - 1, c] = simplex[b - 1, c], simplex[b, c]
        reach = (
            abs(simplex[0, 0] - simplex[last, 0]) + abs(simplex[0, 1] - simplex[last, 1])
        ) / span
        reach += abs(simplex[0, 2] - simplex[last, 2])
        if reach < 1e-4 or (reach < 0.02 and simplex[0, 3] - simplex[last, 3] < 3e-5):
            return
        for c in range(3):
            centre = 0.0
            for a in range(last):
                centre += simplex[a, c] / last
            trial[c], further[c] = 2 * centre - simplex[last, c], centre
        value = _try(ground, state, trial, box, count, method)
        if not simplex[last - 1, 3] < value <= simplex[0, 3]:
            stretch = 2.0 if value > simplex[0, 3] else 0.5 if value > simplex[last, 3] else -0.5
            for c in range(3):
                further[c] += stretch * (further[c] - simplex[last, c])
            _try(ground, state, further, box, count, method)
        else:
            further[3] = INADMISSIBLE
        winner = 5 if further[3] > value else 4
        if simplex[winner, 3] > simplex[last, 3]:
            for c in range(4):
                simplex[last, c] = simplex[winner, c]
            continue
        for a in range(1, corners):
            for c in range(3):
                simplex[a, c] = (simplex[a, c] + simplex[0, c]) / 2
            _try(ground, state, simplex[a], box, count, method)


@_compiled
def worst_circles(
    ground: Any,
    soils: Array,
    loads: Array,
    pool: Array,
    box: Array,
    refinements: int,
    count: int,
    method: int,
    tried: Array,
) -> Array:
    """For each sample, [entry, exit, bulge, utilisation] of the worst circle.

    Every circle of `pool` is tried, and the worst few that lie apart are refined inside `box`,
    whose rows are the least circle, the greatest, and the least span.
    `soils` is [unit weight, c, its gradient, tan φ][band][sample]; `loads` is [pressure,
    horizontal force, its moment about the surface][strip][sample], each for a metre of strip.
    `tried` receives the utilisation of the pool in the last sample.
    """
    state, simplex = _new_state(ground, count), np.zeros((6, 4))
    result, left = np.zeros((soils.shape[2], 4)), np.zeros(len(pool))
    for sample in range(len(result)):
        _load(ground, state, soils, loads, sample)
        for i in range(len(pool)):
            tried[i] = _utilisation(
                ground, state, pool[i, 0], pool[i, 1], pool[i, 2], count, method
            )
            left[i] = tried[i]
        best = result[sample]
        for attempt in range(max(refinements, 1)):
            i = int(np.argmax(left))
            if attempt and left[i] < best[3] - 0.1 * abs(best[3]):
                break
            for c in range(3):
                simplex[0, c] = pool[i, c]
            simplex[0, 3] = left[i]
            if refinements and left[i] > INADMISSIBLE:
                _refine(ground, state, simplex, box, 0.1, count, method)
            if attempt == 0 or simplex[0, 3] > best[3]:
                for c in range(4):
                    best[c] = simplex[0, c]
            span = pool[i, 1] - pool[i, 0]
            for other in range(len(pool)):
                shift = abs(pool[other, 0] - pool[i, 0]) + abs(pool[other, 1] - pool[i, 1])
                if shift / span + abs(pool[other, 2] - pool[i, 2]) < 0.15:
                    left[other] = INADMISSIBLE
    return result
