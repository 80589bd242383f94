cmake_minimum_required(VERSION 3.16)
project(heat LANGUAGES C)

find_package(MPI REQUIRED)
find_package(catalyze REQUIRED)

add_executable(heat heat.c adaptor.c)
target_link_libraries(heat PRIVATE catalyze::catalyze MPI::MPI_C m)
