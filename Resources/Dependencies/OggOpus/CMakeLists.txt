# opusfile or libopusenc, whose releases come with no CMake files of their own.
cmake_minimum_required(VERSION 3.24)
project(OggOpus LANGUAGES C)

if(EXISTS "${PROJECT_SOURCE_DIR}/include/opusfile.h")
    set(name opusfile)
    add_library(opusfile STATIC src/info.c src/internal.c src/opusfile.c src/stream.c) # without its HTTP client
else()
    set(name opusenc)
    file(GLOB sources src/*.c)
    add_library(opusenc STATIC ${sources})
    target_compile_definitions(opusenc PRIVATE RANDOM_PREFIX=libopusenc OUTSIDE_SPEEX RESAMPLE_FULL_SINC_TABLE
                                               PACKAGE_NAME="libopusenc" PACKAGE_VERSION="0.2.1")
endif()
target_include_directories(${name} PRIVATE include "${CMAKE_INSTALL_PREFIX}/include" "${CMAKE_INSTALL_PREFIX}/include/opus")
install(TARGETS ${name})
install(FILES include/${name}.h DESTINATION include/opus)
