# Lets find_package(catalyze) take this folder as it is: the library is then built with the simulation.
if(NOT TARGET catalyze::catalyze)
  enable_language(C)
  add_subdirectory("${CMAKE_CURRENT_LIST_DIR}" catalyze)
endif()
include("${CMAKE_CURRENT_LIST_DIR}/native/cmake/fortran.cmake")
catalyze_add_fortran("${CMAKE_CURRENT_LIST_DIR}/native/fortran/catalyze.f90")
