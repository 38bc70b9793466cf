cmake_minimum_required(VERSION 3.24)
project(Lapse VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Time-stretching and pitch-shifting by direct MDCT-to-DFT conversion")

# A project that embeds Lapse gets the library alone.
option(LAPSE_BUILD_CLI "Build the lapse command" ${PROJECT_IS_TOP_LEVEL})
option(LAPSE_WITH_AAC "Stretch AAC from its own MDCT frames (needs libfaad.a and a GNU-style linker)" OFF)
option(LAPSE_BUILD_PLUGIN "Build the plugins and the app (needs JUCE)" ${PROJECT_IS_TOP_LEVEL})
option(LAPSE_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(LAPSE_BUILD_BENCHMARKS "Build lapse-bench" ${PROJECT_IS_TOP_LEVEL})
option(LAPSE_WARNINGS_AS_ERRORS "Fail the build on a warning in our own code" ${PROJECT_IS_TOP_LEVEL})
option(LAPSE_PINNED "Download the pinned version of each dependency, even where the system has another" OFF)

# LV2 has no major version, and takes a minor one that is odd or 0 for a prerelease. Raise it by 2 for a release
# that adds to a bundle, and the micro version by 2 for any other.
set(LAPSE_LV2_MINOR_VERSION 2)
set(LAPSE_LV2_MICRO_VERSION 0)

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
