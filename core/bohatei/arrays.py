"""Array types shared by the core and the plugins."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

Numeric: TypeAlias = Any
"""A float or an array of samples: whatever numpy broadcasts."""

Values: TypeAlias = Mapping[str, Numeric]
"""Each variable's value, or its samples, by name."""
