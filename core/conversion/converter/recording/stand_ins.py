"""Lets a script import the rest of ParaView and VTK. Those modules work on data, so all that they hold is unknown."""

from __future__ import annotations

from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Sequence

from .unknown import Unknown

_PACKAGES = ("paraview", "vtk", "vtkmodules", "catalyst_conduit")


class StandIns(MetaPathFinder, Loader):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package = name.partition(".")[0]
        is_recorded = package == "paraview" and PathFinder.find_spec(name, path)
        return ModuleSpec(name, self, is_package=True) if package in _PACKAGES and not is_recorded else None

    def exec_module(self, module: ModuleType) -> None:
        setattr(module, "__getattr__", Unknown().__getattr__)
