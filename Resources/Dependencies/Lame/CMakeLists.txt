# LAME's encoder, which comes with no CMake files of its own.
cmake_minimum_required(VERSION 3.24)
project(Lame LANGUAGES C)

file(GLOB sources libmp3lame/*.c)
add_library(mp3lame STATIC ${sources})
target_include_directories(mp3lame PRIVATE include libmp3lame)
target_compile_definitions(mp3lame PRIVATE STDC_HEADERS HAVE_STDINT_H HAVE_LIMITS_H HAVE_ERRNO_H HAVE_FCNTL_H
                                           ieee754_float32_t=float)
install(TARGETS mp3lame)
install(FILES include/lame.h DESTINATION include/lame)
