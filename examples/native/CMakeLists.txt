cmake_minimum_required(VERSION 3.16)
project(examples LANGUAGES C CXX Fortran)

find_package(MPI REQUIRED)
find_package(catalyze REQUIRED)

add_executable(poisson poisson.f90)
target_link_libraries(poisson PRIVATE catalyze::fortran MPI::MPI_Fortran)

add_executable(taylor-green taylor-green.f90)
target_link_libraries(taylor-green PRIVATE catalyze::fortran MPI::MPI_Fortran)

add_executable(pipe pipe.c)
target_link_libraries(pipe PRIVATE catalyze::catalyze MPI::MPI_C m)

add_executable(blast blast.cpp)
target_compile_features(blast PRIVATE cxx_std_17)
target_compile_definitions(blast PRIVATE OMPI_SKIP_MPICXX)
target_link_libraries(blast PRIVATE catalyze::catalyze MPI::MPI_CXX)

add_executable(orbits orbits.c)
target_link_libraries(orbits PRIVATE catalyze::catalyze MPI::MPI_C m)

add_executable(shock shock.c)
target_link_libraries(shock PRIVATE catalyze::catalyze MPI::MPI_C m)
