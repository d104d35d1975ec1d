"""How kernels are compiled and cached."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs
from numpy.typing import NDArray

from gwurt.storage import code_digest

Array = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])

# Sums may be reordered for SIMD, but NaN and infinity keep their meaning.
OPTIONS = {"error_model": "numpy", "fastmath": {"reassoc", "contract"}, "no_cfunc_wrapper": True}

# Numba's cache misses a change in a callee from another file, so the folder is named after all kernels.
CACHE = (
    Path(numba.config.CACHE_DIR or platformdirs.user_cache_path("gwurt"))
    / f"kernels-{code_digest('unitroot/kernels')}"
)
FIRST_USE_NOTICE = "Compiling the tests, once for this installation"


def is_compiled() -> bool:
    return any(CACHE.glob("*/procedures.run_procedures*.nbi"))


def kernel(function: Function) -> Function:
    """For the inner loop. Without Numba's runtime it cannot allocate, and counts no references."""
    return cast(Function, numba.njit(_nrt=False, no_cpython_wrapper=True, **OPTIONS)(function))


def entry_point(function: Function) -> Function:
    """Called from Python: may allocate, releases the GIL, and is cached on disk with its callees."""
    users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(CACHE)
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, _nrt=True, **OPTIONS)(function))
    except RuntimeError:  # Numba found no folder that it may write to
        return cast(Function, numba.njit(nogil=True, _nrt=True, **OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = users_folder
