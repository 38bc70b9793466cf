# These tests drive the real command through a POSIX shell.
if(NOT UNIX)
    return()
endif()

lapse_add_tests(cli Workspace.cpp AacTests.cpp CommandTests.cpp FormatTests.cpp MapTests.cpp SafetyTests.cpp)
add_dependencies(test-cli lapse)
target_compile_definitions(test-cli PRIVATE LAPSE_COMMAND_FOLDER="$<TARGET_FILE_DIR:lapse>"
                                            LAPSE_MANUAL="${PROJECT_SOURCE_DIR}/Resources/Linux/lapse.1"
                                            LAPSE_GUIDE="${PROJECT_SOURCE_DIR}/docs/command-line.md")
target_link_libraries(test-cli PRIVATE lapse_cli nlohmann_json::nlohmann_json)
if(TARGET PkgConfig::LAPSE_SNDFILE)
    target_link_libraries(test-cli PRIVATE PkgConfig::LAPSE_SNDFILE) # the command may load it only on demand
endif()
