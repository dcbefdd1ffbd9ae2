"""How kernels are compiled. Importing this loads numba, so do it on first use."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from numba import njit

_OPTIONS: dict[str, Any] = {"nogil": True, "fastmath": True, "error_model": "numpy"}


def compiled(function: Callable[..., Any]) -> Any:
    """Compile `function` at its first call, and keep the machine code if there is a place for it.

    numba tries NUMBA_CACHE_DIR, the folder of the source, and the user's cache folder. If it can
    write to none, each process compiles afresh. The temporary folder is no substitute: the cache
    is loaded as code, and other users can write there.
    """
    try:
        return njit(cache=True, **_OPTIONS)(function)
    except (RuntimeError, OSError):  # numba's "no locator available"
        return njit(**_OPTIONS)(function)
