find_package(benchmark CONFIG QUIET)
if(NOT benchmark_FOUND)
    include(FetchContent)
    set(BENCHMARK_ENABLE_TESTING OFF CACHE BOOL "")
    set(BENCHMARK_ENABLE_INSTALL OFF CACHE BOOL "")
    FetchContent_Declare(benchmark GIT_REPOSITORY https://github.com/google/benchmark.git
                         GIT_TAG v1.7.1 GIT_SHALLOW ON)
    FetchContent_MakeAvailable(benchmark)
endif()

# Each source file registers its own cases.
add_executable(lapse-bench
    ConversionBenchmarks.cpp
    Main.cpp)
lapse_add_vector_sources(benchmarks INTO lapse-bench BenchmarkKernels.cpp)
lapse_own_code(lapse-bench)
target_include_directories(lapse-bench PRIVATE "${PROJECT_SOURCE_DIR}/Tests")
target_link_libraries(lapse-bench PRIVATE benchmark::benchmark Lapse::Lapse)

if(LAPSE_BUILD_TESTS)
    # Each case checks its spectra before it is timed. The times do not count here.
    add_test(NAME "benchmarks: The timed methods give the right spectra"
             COMMAND lapse-bench "--benchmark_filter=^(direct|plain|offgrid|subband)/256" --benchmark_min_time=0.0001)
    set_tests_properties("benchmarks: The timed methods give the right spectra" PROPERTIES
                         PASS_REGULAR_EXPRESSION "plain/256" FAIL_REGULAR_EXPRESSION "ERROR OCCURRED")
endif()

add_subdirectory(Reproduction)
