"""The published caisson values that we are known to miss, each with its cause."""

from __future__ import annotations

from collections.abc import Sequence

COMPOSITE, COVERED, SLOPING, BLOCKS, SLIT = ALL = (
    "composite",
    "block-covered",
    "sloping-top",
    "dissipating-block",
    "slit-caisson",
)

_SEARCH = (
    "Bearing β and its correlations: we search all circles for the least β and join the "
    "mechanisms, and sampling confirms the result. Keeping only the circle that is critical at "
    "mean loads (`--set bearing.fixed_circle=true`) comes much closer to the paper. It gives a "
    "mean β of 4.55, 5.18, 4.83, 5.95 and 4.09 for the five types in this order, and for "
    "composite a ρ of 0.73 with overturning and 0.55 with sliding. The paper's circles, soils and "
    "footings are unknown."
)
_WIDENED = (
    "Block-covered: bearing on our assumed ground sets 45 % of the widths. Without it (`--set "
    "safety-factor.required.bearing=0`) β overturning is 4.75."
)
_BODY = (
    "Sloping-top width and the scatter of slit caissons: one assumed body stands for every "
    "section of a type, while the paper designed each. The body was chosen for the mean β."
)
_SOIL = (
    "Bearing factors on the soil and the wave force, and γa: our circles of least β are mostly "
    "shallow and cross one or two independent sublayers, where the paper's V of tan φ implies "
    "about three. So the soil weighs more in our β, and the wave force less."
)
_STRIP = (
    "Bearing factors on q and 2b': these grow without bound as the characteristic resultant nears "
    "the toe, so they depend on the footings, which the paper does not give. We calibrate with "
    "1.5 m footings. That is the likely cause, and it is not confirmed. For slit caissons, the "
    "paper's negative α of q suggests a downward force on the chamber floor, which we do not "
    "count."
)


def _misses(cause: str, quantity: str, kinds: Sequence[str]) -> dict[tuple[str, str], str]:
    return {(kind, quantity): cause for kind in kinds}


CAUSES = {
    **_misses(_SEARCH, "β bearing", ALL),
    **_misses(_SEARCH, "ρ overturning-bearing", ALL),
    **_misses(_SEARCH, "ρ bearing-sliding", (COMPOSITE, SLOPING, BLOCKS, SLIT)),
    **_misses(_SEARCH, "rise in β bearing for a metre", (COVERED,)),
    **_misses(
        _SEARCH, "cases with β bearing under β sliding", (f"{COMPOSITE} and {COVERED}", SLIT)
    ),
    **_misses(_WIDENED, "β overturning", (COVERED,)),
    **_misses(_BODY, "median width over published", (SLOPING,)),
    **_misses(_BODY, "sd of system β", (SLIT,)),
    **_misses(_SOIL, "γ bearing wave_force", (SLOPING, BLOCKS)),
    **_misses(_SOIL, "α bearing wave_force", (SLOPING, BLOCKS)),
    **_misses(_SOIL, "γ bearing tan_phi", (COMPOSITE, COVERED, SLOPING)),
    **_misses(_SOIL, "α bearing tan_phi", ALL),
    **_misses(_SOIL, "V bearing tan_phi", ALL),
    **_misses(_SOIL, "γ bearing analysis", (COMPOSITE, COVERED, SLOPING)),
    **_misses(_STRIP, "γ bearing surcharge", (COMPOSITE, COVERED, SLOPING, SLIT)),
    **_misses(_STRIP, "B bearing surcharge", (COMPOSITE, COVERED, SLOPING, SLIT)),
    **_misses(_STRIP, "γ bearing load_width", ALL),
    **_misses(_STRIP, "α bearing surcharge", (SLIT,)),
}
