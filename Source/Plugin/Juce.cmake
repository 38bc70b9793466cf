# Makes lapse_juce: JUCE's modules, compiled once for the plugins, the app and the tests.

find_package(JUCE 7.0.5 CONFIG QUIET)
if(NOT JUCE_FOUND)
    include(FetchContent)
    FetchContent_Declare(JUCE GIT_REPOSITORY https://github.com/juce-framework/JUCE.git
                         GIT_TAG 7.0.12 GIT_SHALLOW ON)
    FetchContent_MakeAvailable(JUCE)
endif()

add_library(lapse_juce STATIC)
target_link_libraries(lapse_juce PRIVATE juce::juce_audio_utils)
target_compile_definitions(lapse_juce PRIVATE
    JUCE_WEB_BROWSER=0
    JUCE_USE_CURL=0
    JUCE_DISPLAY_SPLASH_SCREEN=0 # allowed under the GPL
    JUCE_USE_MP3AUDIOFORMAT=1
    JUCE_VST3_CAN_REPLACE_VST2=0
    JUCE_MODAL_LOOPS_PERMITTED=1 # the tests turn the message loop themselves
    JUCE_PLUGINHOST_VST3=1       # the tests host the built plugin
    JUCE_USE_CUSTOM_PLUGIN_STANDALONE_APP=1
    $<$<PLATFORM_ID:Linux>:JUCE_JACK=1 JUCE_JACK_CLIENT_NAME="Lapse">)

# Users get the modules' settings and headers, but not their sources.
target_compile_definitions(lapse_juce INTERFACE $<TARGET_PROPERTY:lapse_juce,COMPILE_DEFINITIONS>)
target_include_directories(lapse_juce SYSTEM INTERFACE $<TARGET_PROPERTY:lapse_juce,INCLUDE_DIRECTORIES>)

if(MSVC)
    target_compile_options(lapse_juce PUBLIC /bigobj /utf-8)
else()
    # None of the DSP is in JUCE, and -O1 halves the longest step of the build.
    target_compile_options(lapse_juce PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1> -ffunction-sections -w)
endif()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_options(lapse_juce INTERFACE LINKER:--gc-sections)
    # Debian takes the codecs out of JUCE's sources.
    if(JUCE_FOUND AND NOT EXISTS "${JUCE_MODULES_DIR}/juce_audio_formats/codecs/flac")
        target_link_libraries(lapse_juce PUBLIC FLAC vorbisenc vorbisfile vorbis ogg png jpeg z)
    endif()
endif()
