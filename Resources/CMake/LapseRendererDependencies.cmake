# Defines CLI11::CLI11 and nlohmann_json::nlohmann_json, from the system where it has them.
include(LapseFetch)

find_package(CLI11 2.1 CONFIG QUIET)
if(NOT CLI11_FOUND)
    lapse_fetch(cli11 https://github.com/CLIUtils/CLI11.git v2.1.2)
endif()

find_package(nlohmann_json 3.9 CONFIG QUIET GLOBAL)
if(NOT nlohmann_json_FOUND)
    lapse_fetch(json https://github.com/nlohmann/json.git v3.11.2)
endif()
