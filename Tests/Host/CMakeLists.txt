if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    set(CMAKE_CROSSCOMPILING_EMULATOR bash "${PROJECT_SOURCE_DIR}/Tests/Editor/with-display.sh")
    # Sanitizers export symbols of their own.
    if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
        add_test(NAME "host: the binaries resolve, and export only their entry points"
                 COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/check-binaries.sh" "${PROJECT_BINARY_DIR}/plugins")
    endif()
endif()
lapse_add_plugin_tests(host lapse_processor HostTests.cpp)
add_dependencies(test-host LapsePlugin_VST3)
