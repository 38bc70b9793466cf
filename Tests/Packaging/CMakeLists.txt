# The quick part of ./run check-packages.
if(UNIX AND NOT CMAKE_CROSSCOMPILING)
    string(REPLACE "-stdlib=libc++" "" flagsForC "${CMAKE_CXX_FLAGS}") # which keeps a sanitizer's
    add_test(NAME "packaging: a separate project and the examples find and use the installed library"
             COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/use-installed-library.bash" "${PROJECT_BINARY_DIR}"
                     "-DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}" "-DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS}"
                     "-DCMAKE_C_COMPILER=${CMAKE_C_COMPILER}" "-DCMAKE_C_FLAGS=${flagsForC}" -G "${CMAKE_GENERATOR}")
endif()
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT CMAKE_CROSSCOMPILING)
    add_test(NAME "packaging: C and Python use the installed library"
             COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/C/use-installed-c-library.bash" "${PROJECT_BINARY_DIR}"
                     "${CMAKE_C_COMPILER}" "${CMAKE_CXX_FLAGS}")
endif()

if(UNIX AND NOT CMAKE_CROSSCOMPILING AND TARGET lapse)
    add_test(NAME "packaging: the demo's page is whole, and its commands make its sounds"
             COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/demo_page.py" $<TARGET_FILE:lapse>)
endif()

if(UNIX AND NOT CMAKE_CROSSCOMPILING)
    add_test(NAME "packaging: the manual's links resolve, and its reference has every parameter"
             COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/manual.py")
endif()

# The examples once more, so that our warnings and clang-tidy see them.
set(examples "${PROJECT_SOURCE_DIR}/docs/examples")
add_library(lapse_examples OBJECT "${examples}/convert.cpp" "${examples}/shift.cpp" "${examples}/stretch.c")
target_compile_options(lapse_examples PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${LAPSE_WARNING_FLAGS}>")
target_link_libraries(lapse_examples PRIVATE Lapse::Lapse)
