# The library: every layer that needs neither JUCE nor audio files.
add_library(lapse_library STATIC)
add_library(Lapse::Lapse ALIAS lapse_library)
set_target_properties(lapse_library PROPERTIES OUTPUT_NAME lapse EXPORT_NAME Lapse)
target_compile_features(lapse_library PUBLIC cxx_std_20)
lapse_own_code(lapse_library)
include(LapseLibraryDependencies)
include(LapseVectorCode)

foreach(layer Transform Conversion Vocoder Engine)
    add_subdirectory(${layer})
endforeach()
foreach(layer Transform Conversion Engine)
    target_include_directories(lapse_library PUBLIC
        "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/${layer}/include>")
endforeach()

if(LAPSE_BUILD_CLI)
    add_subdirectory(Cli)
endif()
if(LAPSE_BUILD_PLUGIN)
    add_subdirectory(Plugin)
endif()
