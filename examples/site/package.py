"""A Spack recipe for the C library. Put it in a repository of your own, as packages/catalyze/package.py.

The source is a standalone build, packed as an archive in the folder from which you run Spack:

    catalyze -i base -i essentials -i native -o catalyze-0.1.0 --standalone
    tar -czf catalyze-0.1.0.tar.gz catalyze-0.1.0
    spack install --no-checksum catalyze
"""

import os

from spack.package import CMakePackage, EnvironmentModifications, conflicts, depends_on, variant, version


class Catalyze(CMakePackage):
    """In situ analysis for simulations in C, C++, Fortran and Python."""

    url = f"file://{os.getcwd()}/catalyze-0.1.0.tar.gz"

    version("0.1.0")
    variant("mpi", default=True, description="Serve simulations that run on several ranks")

    depends_on("c", type="build")
    depends_on("cmake@3.16:", type="build")
    depends_on("mpi@3:", when="+mpi")
    conflicts("platform=darwin", msg="The library needs Linux")
    conflicts("platform=windows", msg="The library needs Linux")

    def cmake_args(self) -> list[str]:
        return [self.define_from_variant("CATALYZE_MPI", "mpi")]

    def setup_run_environment(self, env: EnvironmentModifications) -> None:
        env.prepend_path("PYTHONPATH", self.prefix.lib.catalyze.python)
