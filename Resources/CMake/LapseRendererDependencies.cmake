# Defines CLI11::CLI11 and nlohmann_json::nlohmann_json, from the system where it has them.

# Builds only what we link, and keeps the dependency's install rules out of our packages.
function(lapse_fetch name repository tag)
    include(FetchContent)
    FetchContent_Declare(${name} GIT_REPOSITORY ${repository} GIT_TAG ${tag} GIT_SHALLOW ON
                         SOURCE_SUBDIR added-below)
    FetchContent_MakeAvailable(${name})
    set(BUILD_TESTING OFF)
    set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)
    set(CMAKE_POLICY_VERSION_MINIMUM 3.5)
    add_subdirectory("${${name}_SOURCE_DIR}" "${${name}_BINARY_DIR}" EXCLUDE_FROM_ALL)
endfunction()

find_package(CLI11 2.1 CONFIG QUIET)
if(NOT CLI11_FOUND)
    lapse_fetch(cli11 https://github.com/CLIUtils/CLI11.git v2.1.2)
endif()

find_package(nlohmann_json 3.9 CONFIG QUIET GLOBAL)
if(NOT nlohmann_json_FOUND)
    lapse_fetch(json https://github.com/nlohmann/json.git v3.11.2)
endif()
