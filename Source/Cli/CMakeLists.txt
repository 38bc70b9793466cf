include(LapseRendererDependencies)
find_package(Threads REQUIRED)

# Everything but main, so that tests can reach the parts.
add_library(lapse_cli STATIC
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
    Snr/SnrCommand.cpp
    Snr/SnrMeter.cpp
    Snr/SnrPlot.cpp
    System/Console.cpp
    System/File.cpp
    System/Interrupt.cpp
    System/OutputFile.cpp
    System/Text.cpp
    CommandLine.cpp
    DemoCommand.cpp
    Destinations.cpp
    FlagValues.cpp
    MapFile.cpp
    RenderCommand.cpp
    RenderJob.cpp
    RenderPlan.cpp
    Reports.cpp)
if(LAPSE_MPG123_FOUND)
    target_sources(lapse_cli PRIVATE Audio/Mp3Reader.cpp)
    target_compile_definitions(lapse_cli PRIVATE LAPSE_HAS_MPG123)
endif()
lapse_own_code(lapse_cli)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(lapse_cli PUBLIC -Wno-restrict) # GCC 12 raises it falsely for "text" + std::string
endif()
target_compile_definitions(lapse_cli PRIVATE LAPSE_VERSION="${PROJECT_VERSION}" _FILE_OFFSET_BITS=64)
target_link_libraries(lapse_cli PUBLIC Lapse::Lapse lapse_codecs Threads::Threads
                                PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)

add_subdirectory(Aac)

add_executable(lapse Main.cpp)
lapse_own_code(lapse)
target_link_libraries(lapse PRIVATE lapse_cli)
if(MINGW)
    target_link_options(lapse PRIVATE -municode)
endif()

# Loading the shared C++ runtime costs as much as stretching a second of audio. Some distributions
# keep the static one in a package of its own, hence the check.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    include(CheckLinkerFlag)
    check_linker_flag(CXX "-static-libstdc++;-static-libgcc" LAPSE_HAS_STATIC_RUNTIME)
    if(LAPSE_HAS_STATIC_RUNTIME)
        target_link_options(lapse PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections,--exclude-libs,ALL)
    endif()
endif()
