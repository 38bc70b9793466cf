lapse_find_or_download(CLI11 2.1)
find_package(Threads REQUIRED)

# Everything but main, so that tests can reach the parts.
add_library(lapse_cli STATIC
    Snr/SnrCommand.cpp
    Snr/SnrMeter.cpp
    Snr/SnrPlot.cpp
    CommandLine.cpp
    Console.cpp
    DemoCommand.cpp
    Destinations.cpp
    FlagValues.cpp
    Flags.cpp
    MapFile.cpp
    RenderCommand.cpp
    RenderJob.cpp
    RenderPlan.cpp
    Reports.cpp
    RubberBand.cpp
    Signals.cpp
    Splices.cpp)
lapse_own_code(lapse_cli)
target_compile_definitions(lapse_cli PRIVATE LAPSE_VERSION="${PROJECT_VERSION}")
target_link_libraries(lapse_cli PUBLIC lapse_demo lapse_formats Threads::Threads
                                PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)

add_executable(lapse Main.cpp)
lapse_own_code(lapse)
target_link_libraries(lapse PRIVATE lapse_cli)
if(MINGW)
    target_link_options(lapse PRIVATE -municode)
endif()
