-- A module file for Lmod. Install the C library with `cmake --install build --prefix ROOT`, and set ROOT below.
local root = "/opt/catalyze/0.1.0"

whatis("In situ analysis for simulations in C, C++, Fortran and Python")
help("Link with `pkg-config --libs catalyze`, or find_package(catalyze) in CMake. Load the MPI that it was built with.")

prepend_path("CMAKE_PREFIX_PATH", root)
prepend_path("CPATH", pathJoin(root, "include"))
prepend_path("LD_LIBRARY_PATH", pathJoin(root, "lib"))
prepend_path("PKG_CONFIG_PATH", pathJoin(root, "lib/pkgconfig"))
prepend_path("PYTHONPATH", pathJoin(root, "lib/catalyze/python"))
