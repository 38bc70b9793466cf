# Puts Entry.cpp between the host and JUCE's LV2 wrapper, by renaming the wrapper's entry points.
if(TARGET LapsePlugin_LV2)
    add_library(lapse_lv2_entry OBJECT Lv2/Entry.cpp Lv2/PositionReader.cpp)
    lapse_own_code(lapse_lv2_entry)
    target_link_libraries(lapse_lv2_entry PRIVATE lapse_processor)
    target_link_libraries(LapsePlugin_LV2 PRIVATE lapse_lv2_entry)
    target_compile_definitions(LapsePlugin_LV2 PRIVATE lv2_descriptor=wrappedLv2Descriptor
        lv2ui_descriptor=wrappedLv2UiDescriptor createPluginFilter=createLv2Processor)
    add_custom_command(TARGET LapsePlugin_LV2 POST_BUILD VERBATIM
        COMMAND "${CMAKE_COMMAND}" "-DTURTLE=$<TARGET_FILE_DIR:LapsePlugin_LV2>/dsp.ttl"
                -P "${CMAKE_CURRENT_LIST_DIR}/NumberChoices.cmake"
        COMMAND "${CMAKE_COMMAND}" "-DTURTLE=$<TARGET_FILE_DIR:LapsePlugin_LV2>/dsp.ttl" "-DURI=${lv2_uri}"
                -P "${CMAKE_CURRENT_LIST_DIR}/AddMidiPort.cmake"
        COMMAND "${CMAKE_COMMAND}" "-DBUNDLE=$<TARGET_FILE_DIR:LapsePlugin_LV2>" "-DURI=${lv2_uri}"
                -DMINOR=${LAPSE_LV2_MINOR_VERSION} -DMICRO=${LAPSE_LV2_MICRO_VERSION}
                -P "${CMAKE_CURRENT_LIST_DIR}/MakeValid.cmake")
endif()
