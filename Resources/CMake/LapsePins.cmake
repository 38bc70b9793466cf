# The versions that are downloaded where the system has none, or with LAPSE_PINNED.
# Resources/Dependencies has those of the codecs.
include(FetchContent)

set(github GIT_SHALLOW ON GIT_REPOSITORY https://github.com)
set(LAPSE_PIN_fftw URL https://www.fftw.org/fftw-3.3.10.tar.gz DOWNLOAD_EXTRACT_TIMESTAMP ON
                   URL_HASH SHA256=56c932549852cddcfafdab3820b0200c7742675be92179e59e6215b340e26467)
set(LAPSE_PIN_xsimd ${github}/xtensor-stack/xsimd.git GIT_TAG 8.1.0)
set(LAPSE_PIN_CLI11 ${github}/CLIUtils/CLI11.git GIT_TAG v2.1.2)
set(LAPSE_PIN_nlohmann_json ${github}/nlohmann/json.git GIT_TAG v3.11.2)
set(LAPSE_PIN_JUCE ${github}/juce-framework/JUCE.git GIT_TAG 8.0.12) # 7 does not build against macOS 15's SDK
set(LAPSE_PIN_Catch2 ${github}/catchorg/Catch2.git GIT_TAG v2.13.10)
set(LAPSE_PIN_benchmark ${github}/google/benchmark.git GIT_TAG v1.7.1)

# lapse_download(NAME) sets name_SOURCE_DIR, in lower case. SOURCE_SUBDIR names no folder, so nothing is built.
macro(lapse_download name)
    FetchContent_Declare(${name} ${LAPSE_PIN_${name}} SOURCE_SUBDIR none)
    FetchContent_MakeAvailable(${name})
endmacro()

# Adds a download to the build: only what we link, and none of its install rules.
function(lapse_add_download name)
    FetchContent_GetProperties(${name} SOURCE_DIR source BINARY_DIR binary)
    set(BUILD_SHARED_LIBS OFF)
    set(BUILD_TESTING OFF)
    set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)
    set(CMAKE_POLICY_VERSION_MINIMUM 3.10) # CMake 4 refuses older projects, or warns
    if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.25)
        set(system SYSTEM) # its headers' warnings are not ours
    endif()
    add_subdirectory("${source}" "${binary}" EXCLUDE_FROM_ALL ${system})
endfunction()

# lapse_find_or_download(PACKAGE LEAST_VERSION) defines its targets, and PACKAGE_FOUND if they are the system's.
macro(lapse_find_or_download package version)
    if(NOT LAPSE_PINNED)
        find_package(${package} ${version} CONFIG QUIET GLOBAL)
    endif()
    if(NOT ${package}_FOUND)
        lapse_download(${package})
        lapse_add_download(${package})
    endif()
endmacro()
