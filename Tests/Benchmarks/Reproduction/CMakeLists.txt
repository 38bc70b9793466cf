add_library(lapse_reproduction STATIC ClassicVocoder.cpp Recording.cpp)
lapse_own_code(lapse_reproduction)
target_link_libraries(lapse_reproduction PUBLIC Lapse::Lapse)

add_executable(lapse-reproduce Reproduce.cpp)
lapse_own_code(lapse-reproduce)
target_link_libraries(lapse-reproduce PRIVATE lapse_reproduction)

if(TARGET lapse_formats AND LAPSE_WITH_AAC)
    target_sources(lapse_reproduction PRIVATE AacFrames.cpp)
    target_link_libraries(lapse_reproduction PUBLIC lapse_formats)

    add_executable(lapse-aac-bench AacSpeed.cpp)
    add_executable(lapse-classic-vocoder AacClassic.cpp)
    foreach(program lapse-aac-bench lapse-classic-vocoder)
        lapse_own_code(${program})
        target_link_libraries(${program} PRIVATE lapse_reproduction)
    endforeach()
    add_dependencies(lapse-reproduce lapse-classic-vocoder) # so ./run reproduce has it wherever it can be built
endif()

if(LAPSE_BUILD_TESTS)
    lapse_add_tests(reproduction ReproductionTests.cpp)
    target_link_libraries(test-reproduction PRIVATE lapse_reproduction)
endif()
