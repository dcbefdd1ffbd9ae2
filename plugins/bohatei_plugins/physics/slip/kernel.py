"""The compiled method of slices, for a mass that slides towards +x.

A circle is (entry x, exit x, bulge): bulge 0 is the chord, and at 1 the arc is vertical at its
upper end. The kernel works with the utilisation 1/F, which stays finite when nothing drives.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numba import njit

from bohatei import Array
from bohatei_plugins.physics.slip.layout import (
    BISHOP,
    BISHOP_AT_ONE,
    COHESION,
    FELLENIUS,
    GRADIENT,
    INADMISSIBLE,
    LEAST_M_ALPHA,
    MOMENT,
    PRESSURE,
    PUSH,
    TAN_PHI,
    UNIT_WEIGHT,
    Layout,
)

# Without reference counts, which would cost more than the arithmetic; these allocate nothing.
# Inlined, or a fresh process would call other copies of them than one that loads the cache, and
# get other last digits.
inner = njit(
    nogil=True,
    fastmath=True,
    error_model="numpy",
    _nrt=False,
    forceinline=True,
    no_cpython_wrapper=True,
    no_cfunc_wrapper=True,
)

# The rows of State.slices. The last four are filled only on request.
WIDTH, DROP, FRICTION, ADHESION, WEIGHT, MIDDLE_X, MIDDLE_Y, BAND, INTERVAL = range(9)


class State(NamedTuple):
    """One sample of the ground, and room for the slices of one circle."""

    soil: Any
    """[property, band]"""
    overburden: Any
    """[node, band]: the vertical stress of the soil on top of the band, kPa."""
    surface: Any
    """[kind of load, interval], for each metre of surface."""
    slices: Any


@inner
def greater(a: float, b: float) -> float:
    """`max`, in a form that the compiler vectorises."""
    return a if a > b else b


@inner
def interval_at(xs: Array, x: float) -> int:
    j = 0
    while j < len(xs) - 2 and xs[j + 1] <= x:
        j += 1
    return j


@inner
def level_at(ground: Layout, j: int, boundary: int, x: float) -> float:
    """Of a boundary, at an x in interval `j`."""
    left, right = ground.levels[j, boundary], ground.levels[j + 1, boundary]
    return left + (right - left) * (x - ground.x[j]) / (ground.x[j + 1] - ground.x[j])


@inner
def surface_at(ground: Layout, x: float) -> float:
    return level_at(ground, interval_at(ground.x, x), 0, x)


@inner
def centre_of(xa: float, ya: float, xb: float, yb: float, bulge: float) -> Any:
    """The centre's x and y, and half the angle of the arc."""
    dx, dy = xb - xa, yb - ya
    half = bulge * math.atan2(dx, abs(dy))
    offset = 0.5 / math.tan(half)
    return (xa + xb) / 2 - offset * dy, (ya + yb) / 2 + offset * dx, half


@inner
def cut(
    ground: Layout, state: State, xa: float, xb: float, bulge: float, count: int, located: bool
) -> Any:
    """Fill `state.slices` with slices of equal angle, broken at nodes and at changes of soil.

    Returns their number (0 if the arc leaves the ground) and the driving moment over the radius.
    `located` also records where each slice lies.
    """
    xs, levels, layer_top = ground.x, ground.levels, ground.layer_top
    soil, overburden, surface, slices = state
    j = interval_at(xs, xa)
    ya, yb = level_at(ground, j, 0, xa), surface_at(ground, xb)
    xc, yc, half = centre_of(xa, ya, xb, yb, bulge)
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
        if k == bands or y1 > left[0] + t1 * (right[0] - left[0]) + 1e-7 or n == slices.shape[1]:
            return 0, 0.0
        for edge in range(max(k, 1), k + 2):
            rise = right[edge] - left[edge]
            gap0, gap1 = y0 - left[edge] - t0 * rise, y1 - left[edge] - t1 * rise
            if gap0 * gap1 < 0 and 1e-4 < gap0 / (gap0 - gap1) < 1 - 1e-4:
                share = gap0 / (gap0 - gap1)
                x1, y1, t1 = x0 + share * (x1 - x0), y0 + share * (y1 - y0), t0 + share * (t1 - t0)
        # Within one band and interval everything is linear in t, so whole slices follow cheaply.
        top, gamma, gradient = layer_top[k], soil[UNIT_WEIGHT, k], soil[GRADIENT, k]
        upper, upper_rise = left[k], right[k] - left[k]
        lower, lower_rise = left[k + 1], right[k + 1] - left[k + 1]
        stress = overburden[j, k] + gamma * upper + surface[PRESSURE, j]
        stress_rise = overburden[j + 1, k] - overburden[j, k] + gamma * upper_rise
        cohesion = soil[COHESION, k] + gradient * left[top]
        cohesion_rise = gradient * (right[top] - left[top])
        push = surface[PUSH, j] * (yc - left[0]) - surface[MOMENT, j]
        push_rise = -surface[PUSH, j] * (right[0] - left[0])
        start, tan_phi = xs[j], soil[TAN_PHI, k]
        while True:
            b, t, y = x1 - x0, (t0 + t1) / 2, (y0 + y1) / 2
            weight = max(stress + t * stress_rise - gamma * y, 0.0) * b
            moment += weight * (xc - (x0 + x1) / 2) + b * (push + t * push_rise)
            slices[WIDTH, n], slices[DROP, n], slices[FRICTION, n] = b, y0 - y1, tan_phi
            slices[ADHESION, n] = b * (cohesion + t * cohesion_rise - gradient * y)
            slices[WEIGHT, n] = weight
            if located:
                slices[MIDDLE_X, n], slices[MIDDLE_Y, n] = (x0 + x1) / 2, y
                slices[BAND, n], slices[INTERVAL, n] = k, j
            n += 1
            x0, y0, t0 = x1, y1, t1
            if x0 < xn or done >= count - 1 or n == slices.shape[1]:
                break
            u, v = u * turn_cos - v * turn_sin, u * turn_sin + v * turn_cos
            done += 1
            x1, y1 = xn, yn = xc + u, yc + v
            t1 = (x1 - start) * scale
            if t1 >= 1 or not lower + t1 * lower_rise < y1 < upper + t1 * upper_rise:
                break
    return n, moment / math.sqrt(r2)


@inner
def utilisation(
    ground: Layout, state: State, xa: float, xb: float, bulge: float, count: int, method: int
) -> float:
    """1/F of one circle."""
    if xb - xa < 1e-6 or bulge <= 0:
        return INADMISSIBLE
    n, driving = cut(ground, state, xa, xb, bulge, count, False)
    if n == 0:
        return INADMISSIBLE
    slices = state.slices
    cos, lean, tan_phi = slices[WIDTH], slices[DROP], slices[FRICTION]
    strength, weight = slices[ADHESION], slices[WEIGHT]
    fellenius = 1e-12
    # In place: width and drop become cos α and sin α·tan φ, and c·b gains W·tan φ.
    for i in range(n):
        scale = 1 / math.sqrt(cos[i] ** 2 + lean[i] ** 2 + 1e-300)
        cos[i] *= scale
        lean[i] *= tan_phi[i] * scale
    for i in range(n):
        friction = weight[i] * tan_phi[i]
        fellenius += strength[i] / greater(cos[i], 1e-9) + friction * cos[i]
        strength[i] += friction
    if method == FELLENIUS or (method == BISHOP and driving <= 0):
        return driving / fellenius
    # Newton's method on s·R(s) = driving, with s = 1/F and m_α = cos α + s·sin α·tan φ.
    s = 1.0 if method == BISHOP_AT_ONE else 0.85 * driving / fellenius
    for _ in range(60):
        resistance, slope = 1e-12, 1e-12
        for i in range(n):
            m = cos[i] + s * lean[i]
            floor = -greater(-LEAST_M_ALPHA, -cos[i])
            inverse = 1 / greater(m, floor)
            resistance += strength[i] * inverse
            slope += strength[i] * inverse * (inverse * cos[i] if m > floor else 1.0)
        if method == BISHOP_AT_ONE:
            return driving / resistance
        change = (driving - s * resistance) / slope
        s = max(s + change, s / 2)
        if abs(change) < 1e-4 * s or s > 1e6:  # the next change would be its square
            break
    return s


@inner
def set_sample(ground: Layout, state: State, soil: Array, loads: Array) -> None:
    """`soil` is [property, band], and `loads` is [kind of load, strip]."""
    levels, loaded = ground.levels, ground.loaded
    for k in range(soil.shape[1]):
        for i in range(4):
            state.soil[i, k] = soil[i, k]
    for j in range(len(levels)):
        for k in range(1, soil.shape[1]):
            weight = soil[UNIT_WEIGHT, k - 1] * (levels[j, k - 1] - levels[j, k])
            state.overburden[j, k] = state.overburden[j, k - 1] + weight
    for i in range(3):
        for j in range(loaded.shape[1]):
            state.surface[i, j] = 0.0
            for strip in range(len(loaded)):
                state.surface[i, j] += loaded[strip, j] * loads[i, strip]


def new_state(ground: Layout, count: int) -> State:
    nodes, boundaries = ground.levels.shape
    most_slices = count + 3 * (nodes + boundaries) + 8
    return State(
        soil=np.zeros((4, boundaries - 1)),
        overburden=np.zeros((nodes, boundaries)),
        surface=np.zeros((3, nodes)),
        slices=np.zeros((9, most_slices)),
    )
