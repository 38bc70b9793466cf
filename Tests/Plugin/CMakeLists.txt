add_library(lapse_test_signals STATIC ../Engine/Signals.cpp)
lapse_own_code(lapse_test_signals)
target_include_directories(lapse_test_signals PUBLIC "${PROJECT_SOURCE_DIR}/Tests")
target_link_libraries(lapse_test_signals PUBLIC Lapse::Lapse)

# lapse_add_plugin_tests(NAME LIBRARY sources...)
function(lapse_add_plugin_tests name library)
    lapse_add_tests(${name} ${ARGN})
    target_link_libraries(test-${name} PRIVATE ${library} lapse_test_signals)
    target_compile_definitions(test-${name} PRIVATE LAPSE_TESTS_FOLDER="${PROJECT_SOURCE_DIR}/Tests"
                                                    LAPSE_PLUGINS_FOLDER="${PROJECT_BINARY_DIR}/plugins")
    if(NOT MSVC)
        # The tests themselves do little work, and compile twice as fast like this.
        target_compile_options(test-${name} PRIVATE -O0)
    endif()
    lapse_unity_build(test-${name})
endfunction()

set(sources ClipTests.cpp ExportTests.cpp HeadTests.cpp HostCallTests.cpp HostPositionTests.cpp MidiTests.cpp
            PedalTests.cpp PracticeTests.cpp ProcessorTests.cpp ReverseTests.cpp SharedFileTests.cpp
            SongTests.cpp StateTests.cpp StressTests.cpp TempoTests.cpp TrainerTests.cpp)
list(APPEND sources LongClipTests.cpp RecordingTests.cpp)
# The guard replaces glibc's allocator, as the sanitizers also do.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    list(APPEND sources RealtimeGuard.cpp RealtimeTests.cpp)
endif()
lapse_add_plugin_tests(plugin lapse_processor ${sources})

if(LAPSE_BUILD_BENCHMARKS)
    add_executable(lapse-block-bench BlockBenchmark.cpp)
    lapse_own_code(lapse-block-bench)
    target_link_libraries(lapse-block-bench PRIVATE lapse_processor)

    if(UNIX)
        add_executable(lapse-clip-bench ClipBenchmark.cpp)
        lapse_own_code(lapse-clip-bench)
        target_link_libraries(lapse-clip-bench PRIVATE lapse_processor)
    endif()

    add_executable(lapse-tempo-bench TempoBenchmark.cpp)
    lapse_own_code(lapse-tempo-bench)
    target_link_libraries(lapse-tempo-bench PRIVATE lapse_players)
endif()
