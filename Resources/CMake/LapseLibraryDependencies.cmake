# FFTW and xsimd for lapse_library, from the system or else at a pinned version.
include(FetchContent)

# The archive, so that a plugin shares FFTW's global planner with no one.
find_library(LAPSE_FFTW_LIBRARY NAMES libfftw3f.a fftw3f)
find_path(LAPSE_FFTW_INCLUDE_DIR fftw3.h)
if(LAPSE_FFTW_LIBRARY AND LAPSE_FFTW_INCLUDE_DIR)
    add_library(Lapse::fftw3f UNKNOWN IMPORTED GLOBAL)
    set_target_properties(Lapse::fftw3f PROPERTIES IMPORTED_LOCATION "${LAPSE_FFTW_LIBRARY}")
    target_include_directories(lapse_library SYSTEM PRIVATE "${LAPSE_FFTW_INCLUDE_DIR}")
    target_link_libraries(lapse_library PRIVATE Lapse::fftw3f)
    string(REGEX MATCH "\\.a$" fftwIsStatic "${LAPSE_FFTW_LIBRARY}")
else()
    set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)
    set(CMAKE_POLICY_VERSION_MINIMUM 3.5)
    set(BUILD_SHARED_LIBS OFF)
    set(BUILD_TESTS OFF)
    set(DISABLE_FORTRAN ON)
    set(ENABLE_FLOAT ON)
    if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
        set(ENABLE_SSE2 ON) # FFTW is scalar unless told otherwise
    endif()
    FetchContent_Declare(fftw URL https://www.fftw.org/fftw-3.3.10.tar.gz DOWNLOAD_EXTRACT_TIMESTAMP ON
                         URL_HASH SHA256=56c932549852cddcfafdab3820b0200c7742675be92179e59e6215b340e26467)
    FetchContent_MakeAvailable(fftw)
    target_include_directories(lapse_library SYSTEM PRIVATE "${fftw_SOURCE_DIR}/api")
    target_link_libraries(lapse_library PRIVATE fftw3f)
    set(fftwIsStatic ON)
endif()
target_compile_definitions(lapse_library PRIVATE LAPSE_FFTW_IS_STATIC=$<BOOL:${fftwIsStatic}>)

find_path(LAPSE_XSIMD_INCLUDE_DIR xsimd/xsimd.hpp)
if(NOT LAPSE_XSIMD_INCLUDE_DIR)
    FetchContent_Declare(xsimd GIT_REPOSITORY https://github.com/xtensor-stack/xsimd.git GIT_TAG 8.1.0
                         GIT_SHALLOW ON SOURCE_SUBDIR include)
    FetchContent_MakeAvailable(xsimd)
    set(LAPSE_XSIMD_INCLUDE_DIR "${xsimd_SOURCE_DIR}/include" CACHE PATH "" FORCE)
endif()
