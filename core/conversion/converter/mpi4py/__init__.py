"""Stands in for mpi4py, which would try to join the simulation's job. A script is converted once, as the first rank."""

from types import SimpleNamespace

rc = SimpleNamespace()
