add_library(lapse_reproduction STATIC Recording.cpp TableTwo.cpp)
lapse_own_code(lapse_reproduction)
target_link_libraries(lapse_reproduction PUBLIC Lapse::Lapse)

add_executable(lapse-reproduce Reproduce.cpp)
lapse_own_code(lapse-reproduce)
target_link_libraries(lapse-reproduce PRIVATE lapse_reproduction)

if(TARGET lapse_formats AND LAPSE_WITH_AAC)
    add_executable(lapse-aac-bench AacSpeed.cpp AacStudy.cpp AacTableTwo.cpp)
    lapse_own_code(lapse-aac-bench)
    target_link_libraries(lapse-aac-bench PRIVATE lapse_reproduction lapse_formats)
endif()

if(LAPSE_BUILD_TESTS)
    lapse_add_tests(reproduction ReproductionTests.cpp)
    target_link_libraries(test-reproduction PRIVATE lapse_reproduction)
endif()
