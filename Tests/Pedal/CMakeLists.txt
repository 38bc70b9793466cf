set(bundle "${PROJECT_BINARY_DIR}/plugins/LapsePedal.lv2")
set(sources DescriptionTests.cpp PedalTests.cpp ../Engine/Signals.cpp)
# The sanitizers replace the allocator, as the guard does, and bring libraries of their own.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    list(APPEND sources RealtimeTests.cpp ../Plugin/RealtimeGuard.cpp)
    if(CMAKE_BUILD_TYPE STREQUAL "Release")
        add_test(NAME "pedal: the binary is small, and needs only the runtimes"
                 COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/check-binary.sh" $<TARGET_FILE:LapsePedal> "${CMAKE_STRIP}")
    endif()
endif()
lapse_add_tests(pedal ${sources})
add_dependencies(test-pedal LapsePedal)
target_compile_definitions(test-pedal PRIVATE LAPSE_PEDAL_BUNDLE="${bundle}")
target_include_directories(test-pedal SYSTEM PRIVATE "${LAPSE_LV2_INCLUDE_DIR}")
target_link_libraries(test-pedal PRIVATE ${CMAKE_DL_LIBS})

add_test(NAME "pedal: the bundle is valid LV2"
         COMMAND bash "${PROJECT_SOURCE_DIR}/Tests/Host/validate-lv2.sh" "${bundle}")
