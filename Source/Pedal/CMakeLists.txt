# LapsePedal.lv2. Of LV2 it needs one header, which is the same for every processor.
find_path(LAPSE_LV2_INCLUDE_DIR lv2/core/lv2.h NO_CMAKE_FIND_ROOT_PATH)
if(NOT LAPSE_LV2_INCLUDE_DIR)
    message(STATUS "LapsePedal.lv2 is left out: lv2/core/lv2.h was not found")
    return()
endif()

set(bundle "${PROJECT_BINARY_DIR}/plugins/LapsePedal.lv2")
add_library(LapsePedal MODULE Controls.cpp Entry.cpp Path.cpp Pedal.cpp)
lapse_own_code(LapsePedal)
set_target_properties(LapsePedal PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY "$<1:${bundle}>")
target_link_libraries(LapsePedal PRIVATE Lapse::Lapse)
target_include_directories(LapsePedal SYSTEM PRIVATE "${LAPSE_LV2_INCLUDE_DIR}")

# Other plugins in the host have their own FFTW. Binding at load keeps the loader off the audio thread.
file(CONFIGURE OUTPUT pedal.map CONTENT "{ global: lv2_descriptor; local: *; };\n")
target_link_options(LapsePedal PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/pedal.map"
                                       LINKER:--gc-sections LINKER:-z,now)

include(Turtle.cmake)
include(Presets.cmake)
foreach(layout mono stereo)
    lapse_describe_pedal(${layout} "${bundle}")
    lapse_write_pedal_presets(${layout} "${bundle}" presets)
    string(APPEND listing "
<https://lapse.invalid/plugins/pedal-${layout}>
    a lv2:Plugin ;
    lv2:binary <LapsePedal${CMAKE_SHARED_MODULE_SUFFIX}> ;
    lv2:minorVersion ${LAPSE_LV2_MINOR_VERSION} ;
    lv2:microVersion ${LAPSE_LV2_MICRO_VERSION} ;
    rdfs:seeAlso <${layout}.ttl> .
${presets}")
endforeach()
file(CONFIGURE OUTPUT "${bundle}/manifest.ttl" CONTENT "${turtlePrefixes}${listing}" @ONLY)
