cmake_minimum_required(VERSION 3.24)
project(Lapse VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Time-stretching and pitch-shifting by direct MDCT-to-DFT conversion")

# A project that embeds Lapse gets the library alone.
option(LAPSE_BUILD_CLI "Build the lapse command" ${PROJECT_IS_TOP_LEVEL})
option(LAPSE_WITH_AAC "Stretch AAC from its own MDCT frames (needs libfaad.a, libavformat and a GNU-style linker)" OFF)
option(LAPSE_BUILD_PLUGIN "Build the plugins and the app (needs JUCE)" ${PROJECT_IS_TOP_LEVEL})
option(LAPSE_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(LAPSE_BUILD_BENCHMARKS "Build lapse-bench" ${PROJECT_IS_TOP_LEVEL})
option(LAPSE_WARNINGS_AS_ERRORS "Fail the build on a warning in our own code" ${PROJECT_IS_TOP_LEVEL})
option(LAPSE_PINNED "Download the pinned version of each dependency, even where the system has another" OFF)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/Resources/CMake")
include(GNUInstallDirs)
include(LapseCompiler)
include(LapsePins)

add_subdirectory(Source)
if(PROJECT_IS_TOP_LEVEL)
    include(LapseInstall)
endif()

if(LAPSE_BUILD_TESTS OR LAPSE_BUILD_BENCHMARKS)
    enable_testing()
    add_subdirectory(Tests)
endif()
