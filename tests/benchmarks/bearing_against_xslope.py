"""Prints the table of docs/ground.md: bearing F beside xslope's Bishop. Needs `xslope`.

xslope gets the same soils, the base reaction as a distributed load and the wave force as a line
load. It solves our critical circle, and then circles of its own that start at the end of the strip.
"""

import math
import runpy
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from shapely import LineString, Polygon, box, union_all
from xslope.slice import generate_slices
from xslope.solve import bishop

import bohatei

SECTIONS = runpy.run_path(str(Path(__file__).parents[1] / "validation" / "test_least_beta.py"))
LAYERED = (2, 3, 6, 7, 10, 11, 14, 15, 18, 19)


def peer_model(model, check):
    ground, toe, base = model.section.ground, model.section.toe, model.section.base_level
    left, right = ground.surface[0][0], ground.surface[-1][0]
    whole = Polygon([*ground.surface, (right, -500), (left, -500)])
    polygons, materials, top = [], [], base
    for number, stratum in enumerate(ground.strata):
        soil, bottom = stratum.soil, stratum.bottom[0][1]
        layer = (whole & box(left, bottom, right, top)).buffer(0)
        polygons.append({"polygon": layer, "mat_id": number})
        materials.append(
            {
                "name": soil.name,
                "gamma": soil.submerged_unit_weight,
                "option": "cp" if soil.cohesion_gradient else "mc",
                "c": soil.cohesion,
                "phi": soil.friction_angle,
                "cp": soil.cohesion_gradient,
                "r_elev": top,
                "d": 0,
                "psi": 0,
                "u": "none",
            }
        )
        top = bottom
    width, q = check.details["load_width"], check.details["surcharge"]
    push = {"x": toe - width / 2, "y": base, "P": model.loads.horizontal, "angle": 0}
    return {
        "ground_surface": LineString(ground.surface),
        "polygons": polygons,
        "domain_polygon": union_all([each["polygon"] for each in polygons]),
        "materials": materials,
        "dloads": [[{"X": x, "Y": base, "Normal": q} for x in (toe - width, toe)]],
        "line_loads": [push],
        "piezo_line": [],
        "gamma_water": 10,
        "tcrack_depth": 0,
        "tcrack_water": 0,
        "k_seismic": 0,
    }


def peer_factor(data, x, y, radius):
    circle = {"Xo": x, "Yo": y, "R": radius, "Depth": y - radius}
    options = {"num_slices": 60, "debug": False, "check_inputs": False, "right_facing": True}
    sliced, slices = generate_slices(data, circle=circle, **options)
    if not sliced or slices[0]["x_r"].max() < data["dloads"][0][1]["X"]:
        return math.inf
    solved, result = bishop(slices[0])
    return result["FS"] if solved else math.inf


def peer_least(data, floors):
    """Over the radius and the lowest level: a grid, and Nelder-Mead from its best two."""
    start = data["dloads"][0][0]

    def factor(trial):
        radius, depth = np.exp(trial)
        if depth >= radius:
            return math.inf
        x = start["X"] + math.sqrt(radius**2 - (radius - depth) ** 2)
        return min(peer_factor(data, x, start["Y"] - depth + radius, radius), 99)

    depths = [*np.geomspace(0.5, 30, 9), *(start["Y"] - floor - 0.01 for floor in floors)]
    grid = [np.log([ratio * depth, depth]) for depth in depths for ratio in (1.3, 2, 3, 5, 10)]
    options = {"xatol": 0.003, "fatol": 3e-4}
    best = sorted(grid, key=factor)[:2]
    return min(minimize(factor, trial, method="Nelder-Mead", options=options).fun for trial in best)


print("| ground | our F | xslope on our circle | xslope's own least |\n|---|---|---|---|")
for number in LAYERED:
    (model,) = bohatei.load_case(SECTIONS["random_section"](number)).models()
    check = model.limit_states["bearing"].check(model, bohatei.Factors())
    data, circle = peer_model(model, check), check.details["circle"]
    same = peer_factor(data, circle.x, circle.y, circle.radius)
    least = peer_least(data, [each.bottom[0][1] for each in model.section.ground.strata[:-1]])
    kind = SECTIONS["KINDS"][number % 4]
    print(f"| {kind} | {check.ratio:.3f} | {same:.3f} | {least:.3f} |", flush=True)
