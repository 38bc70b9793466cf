# CTest starts each test of this folder through this.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    set(CMAKE_CROSSCOMPILING_EMULATOR bash "${CMAKE_CURRENT_SOURCE_DIR}/with-display.sh")
endif()
lapse_add_plugin_tests(editor lapse_app AppMidiTests.cpp AppTests.cpp ClipPanelTests.cpp ClipPictureTests.cpp
                       EditorTests.cpp PedalPanelTests.cpp
                       DeviceTests.cpp PracticePanelTests.cpp PresetTests.cpp QuitTests.cpp SettingsTests.cpp)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND TARGET LapsePlugin_Standalone)
    add_test(NAME "editor: a signal closes the app cleanly"
             COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/with-display.sh"
                     bash "${CMAKE_CURRENT_SOURCE_DIR}/check-signals.sh" "${PROJECT_BINARY_DIR}/plugins/Lapse")
endif()
