set(BENCHMARK_ENABLE_TESTING OFF)
set(BENCHMARK_ENABLE_WERROR OFF)
lapse_find_or_download(benchmark 1.5)
if(NOT benchmark_FOUND AND NOT MSVC)
    target_compile_options(benchmark PRIVATE -w) # it asks for -pedantic-errors, which clang 22 fails it on
endif()

add_executable(lapse-bench ConversionBenchmarks.cpp Main.cpp)
lapse_add_vector_sources(benchmarks INTO lapse-bench BenchmarkKernels.cpp)
lapse_own_code(lapse-bench)
target_link_libraries(lapse-bench PRIVATE benchmark::benchmark Lapse::Lapse)

add_executable(lapse-parts Parts.cpp)
lapse_own_code(lapse-parts)
target_link_libraries(lapse-parts PRIVATE Lapse::Lapse)

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND AND TARGET lapse_demo)
    pkg_check_modules(RUBBERBAND QUIET IMPORTED_TARGET rubberband>=3.0)
endif()
if(TARGET PkgConfig::RUBBERBAND)
    add_executable(lapse-live-bench LiveShifters.cpp)
    lapse_own_code(lapse-live-bench)
    target_link_libraries(lapse-live-bench PRIVATE PkgConfig::RUBBERBAND lapse_demo Lapse::Lapse)
endif()

set(LAPSE_WIDE_FFTW_LIBRARY "" CACHE FILEPATH "An FFTW archive with AVX2 and AVX-512, for lapse-bench-wide")
if(LAPSE_WIDE_FFTW_LIBRARY)
    get_target_property(benchSources lapse-bench SOURCES)
    add_executable(lapse-bench-wide EXCLUDE_FROM_ALL ${benchSources})
    lapse_own_code(lapse-bench-wide)
    set_target_properties(lapse-bench-wide PROPERTIES EXPORT_COMPILE_COMMANDS OFF) # or lint reads its files twice
    # The linker meets this archive before the one that the library depends on.
    target_link_libraries(lapse-bench-wide PRIVATE benchmark::benchmark Lapse::Lapse "${LAPSE_WIDE_FFTW_LIBRARY}")
endif()

if(LAPSE_BUILD_TESTS)
    # Each case checks its spectra before it is timed. The times do not count here.
    add_test(NAME "benchmarks: The timed methods give the right spectra"
             COMMAND lapse-bench "--benchmark_filter=^(direct|plain|offgrid|subband)/256" --benchmark_min_time=0.0001)
    set_tests_properties("benchmarks: The timed methods give the right spectra" PROPERTIES
                         PASS_REGULAR_EXPRESSION "plain/256" FAIL_REGULAR_EXPRESSION "ERROR OCCURRED")
    add_test(NAME "benchmarks: A forced instruction set gives the right spectra"
             COMMAND lapse-bench --instruction-set=baseline "--benchmark_filter=^[a-z-]+/256"
                     --benchmark_min_time=0.0001)
    set_tests_properties("benchmarks: A forced instruction set gives the right spectra" PROPERTIES
                         PASS_REGULAR_EXPRESSION "instruction_set: baseline.*plain/256"
                         FAIL_REGULAR_EXPRESSION "ERROR OCCURRED")
endif()

add_subdirectory(Reproduction)
