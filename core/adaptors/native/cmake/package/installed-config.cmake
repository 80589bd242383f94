# Lets find_package(catalyze) take a library that is built or installed, wherever its folder has been moved.
get_filename_component(catalyze_PREFIX "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
if(NOT TARGET catalyze::catalyze)
  add_library(catalyze::catalyze SHARED IMPORTED)
  set_target_properties(catalyze::catalyze PROPERTIES IMPORTED_LOCATION "${catalyze_PREFIX}/lib/libcatalyze.so"
                                                      INTERFACE_INCLUDE_DIRECTORIES "${catalyze_PREFIX}/include")
endif()
include("${CMAKE_CURRENT_LIST_DIR}/fortran.cmake")
catalyze_add_fortran("${catalyze_PREFIX}/include/catalyze.f90")
