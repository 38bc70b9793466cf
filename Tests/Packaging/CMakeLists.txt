# The quick part of ./run check-packages.
if(UNIX AND NOT CMAKE_CROSSCOMPILING)
    add_test(NAME "packaging: a separate project finds and uses the installed library"
             COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/use-installed-library.bash" "${PROJECT_BINARY_DIR}"
                     "-DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}" "-DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS}"
                     -G "${CMAKE_GENERATOR}")
endif()
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT CMAKE_CROSSCOMPILING)
    add_test(NAME "packaging: C, Python and the manual's example use the installed library"
             COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/C/use-installed-c-library.bash" "${PROJECT_BINARY_DIR}"
                     "${CMAKE_C_COMPILER}" "${CMAKE_CXX_FLAGS}")
endif()
