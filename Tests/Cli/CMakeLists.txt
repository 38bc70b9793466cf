# These tests drive the real command through a POSIX shell.
if(NOT UNIX)
    return()
endif()

add_library(lapse_workspace STATIC Workspace.cpp)
lapse_own_code(lapse_workspace)
add_dependencies(lapse_workspace lapse)
target_include_directories(lapse_workspace PRIVATE "${PROJECT_SOURCE_DIR}/Tests")
target_compile_options(lapse_workspace PRIVATE -O1)
target_compile_definitions(lapse_workspace PRIVATE LAPSE_COMMAND_FOLDER="$<TARGET_FILE_DIR:lapse>")
target_link_libraries(lapse_workspace PUBLIC Catch2::Catch2 nlohmann_json::nlohmann_json
                                             $<IF:$<BOOL:${LAPSE_STATIC_CODECS}>,lapse_codecs,PkgConfig::LAPSE_CODECS>)

lapse_add_tests(cli CommandTests.cpp LoopTests.cpp MapTests.cpp PartTests.cpp RubberBandTests.cpp SafetyTests.cpp VoiceTests.cpp)
target_compile_definitions(test-cli PRIVATE LAPSE_MANUAL="${PROJECT_SOURCE_DIR}/Resources/Linux/lapse.1"
                                            LAPSE_GUIDE="${PROJECT_SOURCE_DIR}/docs/command-line.md")
target_link_libraries(test-cli PRIVATE lapse_cli lapse_workspace)
