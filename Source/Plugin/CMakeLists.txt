set(LAPSE_PLUGIN_FORMATS VST3 AU LV2 Standalone CACHE STRING "Formats to build, where the system has them")

include(Juce.cmake)

# lapse_unity_build(TARGET) compiles TARGET as one file, since JUCE's headers cost more than our code.
# A twin that is never built lists the files one by one for clang-tidy and clangd.
function(lapse_unity_build target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    get_target_property(sources ${target} SOURCES)
    add_library(${target}_files OBJECT EXCLUDE_FROM_ALL ${sources})
    target_compile_definitions(${target}_files PRIVATE $<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>)
    target_link_libraries(${target}_files PRIVATE $<TARGET_PROPERTY:${target},LINK_LIBRARIES>)
    target_include_directories(${target}_files PRIVATE "${PROJECT_SOURCE_DIR}/Tests")
    lapse_own_code(${target}_files)
endfunction()

lapse_find_or_download(nlohmann_json 3.9)

# What the plugin stores and how it reads: no JUCE, so that it is quick to test and to fuzz.
add_library(lapse_settings STATIC ParameterTable.cpp ParameterText.cpp Presets.cpp State.cpp
                                  Midi/Bindings.cpp Midi/Keyboard.cpp Midi/Message.cpp Practice/SongList.cpp)
lapse_own_code(lapse_settings)
target_link_libraries(lapse_settings PUBLIC lapse_players PRIVATE nlohmann_json::nlohmann_json)

add_library(lapse_processor STATIC ClipFile.cpp ClipSlot.cpp Exporter.cpp Midi/Receiver.cpp Processor.cpp
                                   SharedFile.cpp)
target_sources(lapse_processor PRIVATE FileCues.cpp)
target_sources(lapse_processor PRIVATE Clips/FileRecording.cpp Clips/Levels.cpp Clips/PagedClip.cpp
                                       Clips/PageStore.cpp Clips/Recording.cpp)
lapse_own_code(lapse_processor)
target_sources(lapse_processor PRIVATE Practice/Practice.cpp Practice/RecentSongs.cpp Practice/Songs.cpp Practice/Sources.cpp)
target_link_libraries(lapse_processor PUBLIC lapse_settings lapse_juce lapse_demo lapse_formats)
lapse_unity_build(lapse_processor)

add_library(lapse_host_keys STATIC Keys/HostKeys.cpp)
lapse_own_code(lapse_host_keys)
target_link_libraries(lapse_host_keys PUBLIC lapse_settings lapse_juce)
target_link_libraries(lapse_processor PUBLIC lapse_host_keys)

add_subdirectory(../Editor "${CMAKE_CURRENT_BINARY_DIR}/../Editor")

# Hosts find the plugin in saved sessions by these codes and this URI: they must never change.
set(lv2_uri https://lapse.invalid/plugins/lapse)
juce_add_plugin(LapsePlugin
    PRODUCT_NAME Lapse
    COMPANY_NAME Lapse
    BUNDLE_ID invalid.lapse.Lapse
    PLUGIN_MANUFACTURER_CODE Laps
    PLUGIN_CODE Lap1
    LV2URI ${lv2_uri}
    DESCRIPTION "Speed, pitch and formant shifter"
    FORMATS ${LAPSE_PLUGIN_FORMATS}
    VST3_CATEGORIES Fx "Pitch Shift"
    NEEDS_MIDI_INPUT TRUE
    AU_MAIN_TYPE kAudioUnitType_Effect # with MIDI, JUCE would make it another type, which no session names
    MICROPHONE_PERMISSION_ENABLED TRUE
    ICON_BIG "${PROJECT_SOURCE_DIR}/Resources/Icon/lapse.png")
target_link_libraries(LapsePlugin PUBLIC lapse_editor)
file(CONFIGURE OUTPUT Empty.cpp CONTENT "") # a library must have a source
target_sources(LapsePlugin PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/Empty.cpp")
# Debian's JUCE would put the plugin's bare name in place of the URI.
target_compile_definitions(LapsePlugin INTERFACE JucePlugin_LV2URI="${lv2_uri}")
if(TARGET LapsePlugin_Standalone)
    target_link_libraries(LapsePlugin_Standalone PRIVATE lapse_app)
endif()

include(Lv2/Lv2.cmake)

set(plugins "${PROJECT_BINARY_DIR}/plugins")
foreach(format IN LISTS LAPSE_PLUGIN_FORMATS)
    set(wrapper LapsePlugin_${format})
    if(NOT TARGET ${wrapper})
        continue()
    endif()
    if(NOT MSVC)
        target_compile_options(${wrapper} PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1> -w)
    endif()
    if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
        # Other plugins in the host have their own FFTW and JUCE.
        target_link_options(${wrapper} PRIVATE LINKER:--exclude-libs,ALL)
    endif()

    # JUCE builds each format in a folder of its own; gather them in one.
    get_target_property(product ${wrapper} JUCE_PLUGIN_ARTEFACT_FILE)
    set(product "$<GENEX_EVAL:${product}>")
    if(format STREQUAL "Standalone" AND NOT APPLE)
        set(copy copy "${product}" "${plugins}")
    else()
        set(copy copy_directory "${product}" "${plugins}/$<PATH:GET_FILENAME,${product}>")
    endif()
    add_custom_command(TARGET ${wrapper} POST_BUILD
        COMMAND "${CMAKE_COMMAND}" -E make_directory "${plugins}"
        COMMAND "${CMAKE_COMMAND}" -E ${copy} VERBATIM)
    if(APPLE AND NOT format STREQUAL "LV2")
        # Apple Silicon runs only signed code, and the linker's own signature leaves out the rest of the bundle.
        add_custom_command(TARGET ${wrapper} POST_BUILD
            COMMAND codesign --force --sign - "${plugins}/$<PATH:GET_FILENAME,${product}>" VERBATIM)
    endif()
endforeach()
