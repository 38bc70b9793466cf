include(LapseCodecs)
lapse_find_or_download(nlohmann_json 3.9)

# Audio files and their tags, for the command and the plugin alike.
add_library(lapse_formats STATIC
    Audio/AudioInfo.cpp
    Audio/AudioOutput.cpp
    Audio/BitstreamGuard.cpp
    Audio/ChannelLayout.cpp
    Audio/Conformer.cpp
    Audio/Container.cpp
    Audio/FlacReader.cpp
    Audio/InputFile.cpp
    Audio/JoinedReader.cpp
    Audio/Mp3Reader.cpp
    Audio/OggLinks.cpp
    Audio/OggReader.cpp
    Audio/OggWriter.cpp
    Audio/Quantiser.cpp
    Audio/RateConverter.cpp
    Audio/Sndfile.cpp
    Audio/SndfileReader.cpp
    Audio/SndfileWriter.cpp
    Audio/SpooledAudio.cpp
    Audio/WavHeader.cpp
    Audio/WavReader.cpp
    Audio/WavWriter.cpp
    Ffmpeg/FfmpegInput.cpp
    Ffmpeg/FfmpegReader.cpp
    Ffmpeg/Mp4Track.cpp
    Ffmpeg/Mp4Writer.cpp
    Ffmpeg/Programs.cpp
    Metadata/AiffMetadata.cpp
    Metadata/Id3.cpp
    Metadata/Loudness.cpp
    Metadata/Lyrics.cpp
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
    System/FileLock.cpp
    System/Interrupt.cpp
    System/OutputFile.cpp
    System/Permissions.cpp
    System/Process.cpp
    System/Text.cpp)
if(LAPSE_LOAD_CODECS_ON_DEMAND AND NOT LAPSE_STATIC_CODECS)
    target_sources(lapse_formats PRIVATE System/SharedLibrary.cpp)
endif()
lapse_own_code(lapse_formats)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(lapse_formats PUBLIC -Wno-restrict) # GCC 12 raises it falsely for "text" + std::string
endif()
target_compile_definitions(lapse_formats PRIVATE _FILE_OFFSET_BITS=64)
target_link_libraries(lapse_formats PUBLIC Lapse::Lapse PRIVATE lapse_codecs nlohmann_json::nlohmann_json)

add_subdirectory(Aac)
