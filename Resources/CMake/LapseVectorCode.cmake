# Vector kernels are compiled once for each instruction set, and chosen at run time.

if(NOT LAPSE_PINNED)
    find_path(LAPSE_XSIMD_INCLUDE_DIR xsimd/xsimd.hpp)
endif()
if(NOT LAPSE_XSIMD_INCLUDE_DIR)
    lapse_download(xsimd)
    set(LAPSE_XSIMD_INCLUDE_DIR "${xsimd_SOURCE_DIR}/include" CACHE PATH "" FORCE)
endif()

# Cached only so that folders outside Source see them too.
set(LAPSE_INSTRUCTION_SETS baseline CACHE INTERNAL "")
if(LAPSE_PROCESSOR STREQUAL "x86" AND NOT MSVC)
    set(LAPSE_INSTRUCTION_SETS baseline avx2 avx512 CACHE INTERNAL "")
    target_compile_definitions(lapse_library PUBLIC "$<BUILD_INTERFACE:LAPSE_X86_KERNELS>")
endif()
set(LAPSE_FLAGS_avx2 -mavx2 -mfma CACHE INTERNAL "")
set(LAPSE_FLAGS_avx512 -mavx512f -mavx512cd -mavx512dq -mavx512bw -mfma CACHE INTERNAL "")

# lapse_add_vector_sources(NAME [INTO target] sources...) adds them to the library, or to that target.
function(lapse_add_vector_sources name)
    cmake_parse_arguments(given "" INTO "" ${ARGN})
    if(NOT given_INTO)
        set(given_INTO lapse_library)
    endif()
    foreach(set IN LISTS LAPSE_INSTRUCTION_SETS)
        set(target lapse_${name}_${set})
        add_library(${target} OBJECT ${given_UNPARSED_ARGUMENTS})
        lapse_own_code(${target})
        target_include_directories(${target} SYSTEM PRIVATE "${LAPSE_XSIMD_INCLUDE_DIR}")
        target_compile_definitions(${target} PRIVATE LAPSE_INSTRUCTION_SET=${set})
        # Optimised in every build type, so that no helper with wide instructions is left out of line.
        target_compile_options(${target} PRIVATE ${LAPSE_FLAGS_${set}} $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O3>)
        if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
            # On Windows, GCC spills wide registers to a stack that it has not aligned for them (its bug 54412).
            target_compile_options(${target} PRIVATE -Wa,-muse-unaligned-vector-move)
        endif()
        if(set STREQUAL "avx512" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
            # GCC 12 warns about its own _mm512_undefined_ps.
            target_compile_options(${target} PRIVATE -Wno-uninitialized -Wno-maybe-uninitialized)
        endif()
        target_sources(${given_INTO} PRIVATE $<TARGET_OBJECTS:${target}>)
    endforeach()
endfunction()
