target_sources(lapse_formats PRIVATE OpenAac.cpp)
if(NOT LAPSE_WITH_AAC)
    return()
endif()

# --wrap redirects calls only between the objects of an archive, so a shared FAAD2 will not do.
find_library(LAPSE_FAAD_ARCHIVE libfaad.a)
if(NOT LAPSE_FAAD_ARCHIVE)
    message(FATAL_ERROR "LAPSE_WITH_AAC needs libfaad.a (on Debian: libfaad-dev)")
endif()

target_sources(lapse_formats PRIVATE AacReader.cpp AdtsReader.cpp FaadDecoder.cpp FilterBankHook.cpp Mp4Reader.cpp)
target_compile_definitions(lapse_formats PUBLIC LAPSE_HAS_AAC)

# Debian compiles the archive for programs. All that keeps it out of a plugin is how it reaches stderr, so a
# copy is pointed at a variable of ours.
set(faad "${CMAKE_CURRENT_BINARY_DIR}/libfaad.a")
add_custom_command(OUTPUT "${faad}" DEPENDS "${LAPSE_FAAD_ARCHIVE}" VERBATIM
    COMMAND "${CMAKE_OBJCOPY}" --redefine-sym stderr=lapseFaadStderr "${LAPSE_FAAD_ARCHIVE}" "${faad}")
add_custom_target(lapse_faad DEPENDS "${faad}")
add_dependencies(lapse_formats lapse_faad)
target_link_libraries(lapse_formats PRIVATE "${faad}")
target_link_options(lapse_formats INTERFACE LINKER:--wrap=ifilter_bank)
