"""Stands in for ParaView's package of this name. It computes nothing, and notes what a script asks for."""

from importlib import import_module
from types import ModuleType, SimpleNamespace

compatibility = SimpleNamespace(major=None, minor=None)
options = SimpleNamespace(batch=True, symmetric=True)


def log(message: object, *values: object) -> None:
    print(str(message) % values if values else message)


print_info = print_warning = print_error = print_debug = print_debug_info = log
logger = SimpleNamespace(info=log, warning=log, error=log, debug=log)


def __getattr__(name: str) -> ModuleType:
    if name.startswith("__"):
        raise AttributeError(name)
    return import_module(f"paraview.{name}")
