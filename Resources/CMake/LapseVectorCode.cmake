# Vector kernels are compiled once for each instruction set, and chosen at run time.

set(LAPSE_INSTRUCTION_SETS baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND NOT MSVC
   AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
    list(APPEND LAPSE_INSTRUCTION_SETS avx2 avx512)
    target_compile_definitions(lapse_library PUBLIC "$<BUILD_INTERFACE:LAPSE_X86_KERNELS>")
endif()
set(LAPSE_FLAGS_avx2 -mavx2 -mfma)
set(LAPSE_FLAGS_avx512 -mavx512f -mavx512cd -mavx512dq -mavx512bw -mfma)

function(lapse_add_vector_sources name)
    foreach(set IN LISTS LAPSE_INSTRUCTION_SETS)
        set(target lapse_${name}_${set})
        add_library(${target} OBJECT ${ARGN})
        lapse_own_code(${target})
        target_include_directories(${target} SYSTEM PRIVATE "${LAPSE_XSIMD_INCLUDE_DIR}")
        target_compile_definitions(${target} PRIVATE LAPSE_INSTRUCTION_SET=${set})
        # Optimised in every build type, so that no helper with wide instructions is left out of line.
        target_compile_options(${target} PRIVATE ${LAPSE_FLAGS_${set}} $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O3>)
        if(set STREQUAL "avx512" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
            # GCC 12 warns about its own _mm512_undefined_ps.
            target_compile_options(${target} PRIVATE -Wno-uninitialized -Wno-maybe-uninitialized)
        endif()
        target_sources(lapse_library PRIVATE $<TARGET_OBJECTS:${target}>)
    endforeach()
endfunction()
