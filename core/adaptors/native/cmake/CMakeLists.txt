# Builds the library through which a simulation in C, C++, Fortran or Python reaches the runtime in this folder.
cmake_minimum_required(VERSION 3.16)
project(catalyze LANGUAGES C)

if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
  message(FATAL_ERROR "catalyze's library needs Linux.")
endif()
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

set(CATALYZE_MPI AUTO CACHE STRING "Build for MPI: ON, OFF, or AUTO for wherever it is found")
find_program(CATALYZE_NODE node DOC "The Node that runs the runtime")
find_package(Threads REQUIRED)
if(CATALYZE_MPI STREQUAL AUTO)
  find_package(MPI 3 COMPONENTS C)
elseif(CATALYZE_MPI)
  find_package(MPI 3 COMPONENTS C REQUIRED)
endif()

set(native "${CMAKE_CURRENT_SOURCE_DIR}/native")
# The build folder is laid out like an installation. The library finds the runtime in catalyze/ beside itself.
set(lib "${CMAKE_CURRENT_BINARY_DIR}/lib")

set(sources arrange.c arrays.c axes.c child.c commands.c grids.c guide.c habits.c inputs.c json.c launcher.c regions.c
            revival.c session.c settings.c shapes.c status.c steering.c watch.c)
list(TRANSFORM sources PREPEND "${native}/library/")
add_library(catalyze_objects OBJECT ${sources})
set_target_properties(catalyze_objects PROPERTIES C_STANDARD 11 C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
target_include_directories(catalyze_objects PUBLIC "${native}/include" PRIVATE "${native}/mpi")
target_compile_definitions(catalyze_objects PUBLIC _GNU_SOURCE _FILE_OFFSET_BITS=64
                                            PRIVATE CATALYZE_NODE_PROGRAM="${CATALYZE_NODE}")
target_link_libraries(catalyze_objects PUBLIC Threads::Threads ${CMAKE_DL_LIBS})
if(CATALYZE_MPI AND MPI_C_FOUND)
  target_sources(catalyze_objects PRIVATE "${native}/library/ranks-mpi.c" "${native}/mpi/collectives.c")
  target_link_libraries(catalyze_objects PUBLIC MPI::MPI_C)
  target_compile_definitions(catalyze_objects PUBLIC CATALYZE_HAS_MPI)
else()
  message(STATUS "catalyze is built without MPI")
  target_sources(catalyze_objects PRIVATE "${native}/library/ranks-serial.c")
endif()

add_library(catalyze SHARED)
add_library(catalyze::catalyze ALIAS catalyze)
set_target_properties(catalyze PROPERTIES SOVERSION 2 LIBRARY_OUTPUT_DIRECTORY "$<1:${lib}>"
                                          INSTALL_RPATH_USE_LINK_PATH ON)
target_include_directories(catalyze PUBLIC "${native}/include")
target_link_libraries(catalyze PRIVATE catalyze_objects)

add_library(catalyze_addon MODULE "${native}/addon/shared-memory.c")
set_target_properties(catalyze_addon PROPERTIES C_STANDARD 11 PREFIX "" OUTPUT_NAME shared-memory SUFFIX .node
                                                LIBRARY_OUTPUT_DIRECTORY "$<1:${lib}/catalyze>")
target_include_directories(catalyze_addon PRIVATE "${native}/mpi")
target_compile_definitions(catalyze_addon PRIVATE _GNU_SOURCE _FILE_OFFSET_BITS=64)
# The simulation's flags apply here too. But the library must tell NaN from numbers, and Node cannot load a sanitizer.
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM")
  target_compile_options(catalyze_objects PUBLIC -fno-fast-math)
  target_compile_options(catalyze_addon PRIVATE -fno-sanitize=all)
  target_link_options(catalyze_addon PRIVATE -fno-sanitize=all)
endif()
add_dependencies(catalyze catalyze_addon)

configure_file(index.mjs "${lib}/catalyze/index.mjs" COPYONLY)
# A runtime that takes ParaView's scripts has its converter beside it, with the scripts that the build carries.
file(GLOB_RECURSE converter RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS converter/*.py converter/*.json)
foreach(file IN LISTS converter)
  configure_file("${file}" "${lib}/catalyze/${file}" COPYONLY)
endforeach()
# Only a runtime with filters of its own reads its source map, to name their lines.
if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/index.mjs.map")
  configure_file(index.mjs.map "${lib}/catalyze/index.mjs.map" COPYONLY)
endif()
# A standalone build has its own Node, and perhaps that Node's libraries.
file(REMOVE_RECURSE "${lib}/catalyze/bin" "${lib}/catalyze/lib")
if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/bin/catalyze-node")
  file(GLOB own_node RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" bin/catalyze-node bin/LICENSE-node.txt lib/*.so*)
  foreach(file IN LISTS own_node)
    configure_file("${file}" "${lib}/catalyze/${file}" COPYONLY)
  endforeach()
endif()
configure_file("${native}/addon/serve.mjs" "${lib}/catalyze/serve.mjs" COPYONLY)
configure_file("${native}/python/catalyze.py" "${lib}/catalyze/python/catalyze.py" COPYONLY)
configure_file("${native}/cmake/installed-config.cmake" "${lib}/cmake/catalyze/catalyze-config.cmake" COPYONLY)
configure_file("${native}/cmake/fortran.cmake" "${lib}/cmake/catalyze/fortran.cmake" COPYONLY)
configure_file("${native}/cmake/catalyze.pc" "${lib}/pkgconfig/catalyze.pc" COPYONLY)
configure_file("${native}/include/catalyze.h" include/catalyze.h COPYONLY)
configure_file("${native}/fortran/catalyze.f90" include/catalyze.f90 COPYONLY)

install(TARGETS catalyze LIBRARY DESTINATION lib)
install(DIRECTORY "${lib}/catalyze" "${lib}/cmake" "${lib}/pkgconfig" DESTINATION lib USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE)
install(DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/include" DESTINATION .)

# The edition catalyst brings this.
include("${native}/catalyst/catalyst.cmake" OPTIONAL)
