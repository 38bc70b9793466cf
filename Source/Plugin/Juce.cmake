# Makes lapse_juce: JUCE's modules, compiled once for the plugins, the app and the tests.

lapse_find_or_download(JUCE 7.0.5)

add_library(lapse_juce STATIC)
target_link_libraries(lapse_juce PRIVATE juce::juce_audio_utils)
target_compile_definitions(lapse_juce PRIVATE
    JUCE_WEB_BROWSER=0
    JUCE_USE_CURL=0
    JUCE_DISPLAY_SPLASH_SCREEN=0 # allowed under the GPL
    JUCE_USE_FLAC=0              # Source/Formats reads the files
    JUCE_USE_OGGVORBIS=0
    JUCE_VST3_CAN_REPLACE_VST2=0
    JUCE_MODAL_LOOPS_PERMITTED=1 # the tests turn the message loop themselves
    JUCE_PLUGINHOST_VST3=1       # the tests host the built plugin
    JUCE_USE_CUSTOM_PLUGIN_STANDALONE_APP=1
    $<$<PLATFORM_ID:Linux>:JUCE_JACK=1 JUCE_JACK_CLIENT_NAME="Lapse">)

# Users get the modules' settings and headers, but not their sources.
target_compile_definitions(lapse_juce INTERFACE $<TARGET_PROPERTY:lapse_juce,COMPILE_DEFINITIONS>)
target_include_directories(lapse_juce SYSTEM INTERFACE $<TARGET_PROPERTY:lapse_juce,INCLUDE_DIRECTORIES>)

# After 7.0.5, this link would put a second copy of the modules in the plugin's own target.
set_target_properties(juce_audio_plugin_client PROPERTIES INTERFACE_LINK_LIBRARIES "")

if(MSVC)
    target_compile_options(lapse_juce PUBLIC /bigobj /utf-8)
else()
    # None of the DSP is in JUCE, and -O1 halves the longest step of the build.
    target_compile_options(lapse_juce PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1> -ffunction-sections -w)
endif()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_options(lapse_juce INTERFACE LINKER:--gc-sections)
endif()

# Debian takes the image codecs and zlib out of JUCE's sources.
if(JUCE_FOUND AND NOT EXISTS "${JUCE_MODULES_DIR}/juce_graphics/image_formats/pnglib")
    if(NOT LAPSE_STATIC_CODECS)
        target_link_libraries(lapse_juce PUBLIC png jpeg z)
    elseif(NOT WIN32)
        target_link_libraries(lapse_juce PUBLIC "${LAPSE_STATIC_CODECS}/lib/libpng16.a"
                                                "${LAPSE_STATIC_CODECS}/lib/libjpeg.a" z)
    else()
        target_include_directories(lapse_juce SYSTEM PRIVATE "${LAPSE_STATIC_CODECS}/include")
        target_link_directories(lapse_juce PUBLIC "${LAPSE_STATIC_CODECS}/lib")
        target_link_libraries(lapse_juce PUBLIC png16 jpeg z)
        set_source_files_properties("${JUCE_MODULES_DIR}/juce_graphics/juce_graphics.cpp" PROPERTIES
            COMPILE_OPTIONS "-include;${PROJECT_SOURCE_DIR}/Resources/Dependencies/JpegBoolean.h")
    endif()
endif()

# JUCE marks a Windows bundle's icon with a command that only Windows has.
if(WIN32 AND NOT CMAKE_HOST_WIN32)
    add_executable(attrib IMPORTED)
    set_target_properties(attrib PROPERTIES IMPORTED_LOCATION /bin/true)
endif()
