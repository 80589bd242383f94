# Adds the implementation of Catalyst 2 that libcatalyst loads. It holds its own copy of the library, out of sight.
set(here "${CMAKE_CURRENT_LIST_DIR}")
add_library(catalyst-catalyze MODULE "${here}/conduit.c" "${here}/implementation.c" "${here}/tree.c")
set_target_properties(catalyst-catalyze PROPERTIES C_STANDARD 11 C_VISIBILITY_PRESET hidden
                                                   LIBRARY_OUTPUT_DIRECTORY "$<1:${lib}>" INSTALL_RPATH_USE_LINK_PATH ON)
target_include_directories(catalyst-catalyze PRIVATE "${native}/library")
target_link_libraries(catalyst-catalyze PRIVATE catalyze_objects)
target_link_options(catalyst-catalyze PRIVATE "-Wl,--version-script=${here}/exports.map")
add_dependencies(catalyst-catalyze catalyze_addon)

# For the simulations that ask for the implementation "paraview" by name.
file(CREATE_LINK libcatalyst-catalyze.so "${lib}/libcatalyst-paraview.so" SYMBOLIC)

install(TARGETS catalyst-catalyze LIBRARY DESTINATION lib)
install(FILES "${lib}/libcatalyst-paraview.so" DESTINATION lib)
