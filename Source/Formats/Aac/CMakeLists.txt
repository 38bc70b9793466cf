target_sources(lapse_formats PRIVATE OpenAac.cpp)
if(NOT LAPSE_WITH_AAC)
    return()
endif()

# --wrap redirects calls only between the objects of an archive, so a shared FAAD2 will not do.
find_library(LAPSE_FAAD_ARCHIVE libfaad.a)
if(NOT LAPSE_FAAD_ARCHIVE OR NOT LAPSE_AVFORMAT_FOUND)
    message(FATAL_ERROR "LAPSE_WITH_AAC needs libfaad.a and libavformat (on Debian: libfaad-dev libavformat-dev)")
endif()

target_sources(lapse_formats PRIVATE AacReader.cpp AdtsReader.cpp FaadDecoder.cpp FilterBankHook.cpp Mp4Reader.cpp)
target_compile_definitions(lapse_formats PUBLIC LAPSE_HAS_AAC)
target_link_libraries(lapse_formats PRIVATE "${LAPSE_FAAD_ARCHIVE}")
target_link_options(lapse_formats INTERFACE LINKER:--wrap=ifilter_bank)
