include(LapseCodecs)

# Audio files and their tags, for the command and the plugin alike.
add_library(lapse_formats STATIC
    Audio/ChannelLayout.cpp
    Audio/Container.cpp
    Audio/InputFile.cpp
    Audio/Quantiser.cpp
    Audio/Sndfile.cpp
    Audio/SndfileReader.cpp
    Audio/SndfileWriter.cpp
    Audio/WavHeader.cpp
    Audio/WavReader.cpp
    Audio/WavWriter.cpp
    Metadata/AiffMetadata.cpp
    Metadata/Id3.cpp
    Metadata/OggPages.cpp
    Metadata/Tags.cpp
    Metadata/VorbisComments.cpp
    Metadata/WavMetadata.cpp
    System/File.cpp
    System/Interrupt.cpp
    System/OutputFile.cpp
    System/Text.cpp)
if(LAPSE_MPG123_FOUND)
    target_sources(lapse_formats PRIVATE Audio/Mp3Reader.cpp)
    target_compile_definitions(lapse_formats PRIVATE LAPSE_HAS_MPG123)
endif()
lapse_own_code(lapse_formats)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(lapse_formats PUBLIC -Wno-restrict) # GCC 12 raises it falsely for "text" + std::string
endif()
target_compile_definitions(lapse_formats PRIVATE _FILE_OFFSET_BITS=64)
target_link_libraries(lapse_formats PUBLIC Lapse::Lapse PRIVATE lapse_codecs)

add_subdirectory(Aac)
