include(LapseCodecs)

# Audio files and their tags, for the command and the plugin alike.
add_library(lapse_formats STATIC
    Audio/AudioInfo.cpp
    Audio/AudioOutput.cpp
    Audio/ChannelLayout.cpp
    Audio/Conformer.cpp
    Audio/Container.cpp
    Audio/FlacReader.cpp
    Audio/InputFile.cpp
    Audio/JoinedReader.cpp
    Audio/Mp3Reader.cpp
    Audio/OggLinks.cpp
    Audio/Quantiser.cpp
    Audio/RateConverter.cpp
    Audio/Sndfile.cpp
    Audio/SndfileReader.cpp
    Audio/SndfileWriter.cpp
    Audio/SpooledAudio.cpp
    Audio/WavHeader.cpp
    Audio/WavReader.cpp
    Audio/WavWriter.cpp
    Metadata/AiffMetadata.cpp
    Metadata/Id3.cpp
    Metadata/Metadata.cpp
    Metadata/Mp4Tags.cpp
    Metadata/MusicalKey.cpp
    Metadata/Retiming.cpp
    Metadata/SyncPoints.cpp
    Metadata/TagLibStream.cpp
    Metadata/Tags.cpp
    Metadata/WavMetadata.cpp
    Metadata/XiphComments.cpp
    System/File.cpp
    System/Interrupt.cpp
    System/OutputFile.cpp
    System/SharedLibrary.cpp
    System/Text.cpp)
if(LAPSE_AVFORMAT_FOUND)
    target_sources(lapse_formats PRIVATE Ffmpeg/Demuxer.cpp Ffmpeg/FfmpegReader.cpp)
    target_include_directories(lapse_formats SYSTEM PRIVATE ${LAPSE_AVFORMAT_INCLUDE_DIRS})
else()
    target_sources(lapse_formats PRIVATE Ffmpeg/NoFfmpeg.cpp)
endif()
lapse_own_code(lapse_formats)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(lapse_formats PUBLIC -Wno-restrict) # GCC 12 raises it falsely for "text" + std::string
endif()
target_compile_definitions(lapse_formats PRIVATE _FILE_OFFSET_BITS=64)
target_link_libraries(lapse_formats PUBLIC Lapse::Lapse PRIVATE lapse_codecs)

add_subdirectory(Aac)
