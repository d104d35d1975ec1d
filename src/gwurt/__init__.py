"""Unit root and trend tests for groundwater levels."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gwurt.errors import InfeasibleTestError

if TYPE_CHECKING:
    from gwurt.unitroot.batch import batch_statistics
    from gwurt.unitroot.nulls import critical_values, pvalue
    from gwurt.unitroot.path import lasso_path
    from gwurt.unitroot.robust import robust_test
    from gwurt.unitroot.single import unit_root_tests
    from gwurt.unitroot.trend import trend_test

__version__ = "0.1.0"
__all__ = [
    "InfeasibleTestError",
    "batch_statistics",
    "critical_values",
    "lasso_path",
    "pvalue",
    "robust_test",
    "trend_test",
    "unit_root_tests",
]

# Imported on first use, so that the command line and the Snakefile start without the numeric stack.
_MODULES = {
    "batch_statistics": "batch",
    "critical_values": "nulls",
    "lasso_path": "path",
    "pvalue": "nulls",
    "robust_test": "robust",
    "trend_test": "trend",
    "unit_root_tests": "single",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'gwurt' has no attribute {name!r}")
    return getattr(import_module(f"gwurt.unitroot.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
