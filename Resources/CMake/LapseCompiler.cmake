# Compiler settings for every target that holds our own code.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

# The same objects link into the plugins, which must export nothing of ours.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

# The processor that the code is for: x86, arm64, or nothing for any other and for a universal Mac binary.
set(processor "${CMAKE_SYSTEM_PROCESSOR}")
if(APPLE AND CMAKE_OSX_ARCHITECTURES)
    set(processor "${CMAKE_OSX_ARCHITECTURES}")
endif()
set(LAPSE_PROCESSOR "")
if(processor MATCHES "^(x86_64|AMD64|amd64)$")
    set(LAPSE_PROCESSOR x86)
elseif(processor MATCHES "^(aarch64|arm64)$")
    set(LAPSE_PROCESSOR arm64)
endif()

if(PROJECT_IS_TOP_LEVEL)
    include(LapseMacVersion)
    if(MINGW)
        # Windows has neither GCC's runtime nor its threads, and JUCE has more sections than plain COFF allows.
        add_link_options(-static)
        add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wa,-mbig-obj>)
    endif()
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
    endif()
    find_program(LAPSE_CCACHE ccache)
    if(LAPSE_CCACHE AND NOT MSVC)
        set(CMAKE_C_COMPILER_LAUNCHER "${LAPSE_CCACHE}")
        set(CMAKE_CXX_COMPILER_LAUNCHER "${LAPSE_CCACHE}")
    endif()
endif()

if(MSVC)
    set(LAPSE_WARNING_FLAGS /W3)
else()
    set(LAPSE_WARNING_FLAGS -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                            -Wold-style-cast -Wnon-virtual-dtor -Woverloaded-virtual)
    if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
        # From version 22, it calls the __COUNTER__ in Catch2's macros an extension.
        list(APPEND LAPSE_WARNING_FLAGS -Wno-unknown-warning-option -Wno-c2y-extensions)
    endif()
    if(LAPSE_WARNINGS_AS_ERRORS)
        list(APPEND LAPSE_WARNING_FLAGS -Werror)
    endif()
endif()

function(lapse_own_code target)
    if(MSVC)
        target_compile_definitions(${target} PRIVATE NOMINMAX)
    endif()
    target_compile_options(${target} PRIVATE ${LAPSE_WARNING_FLAGS})
    target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/Source")
endfunction()
