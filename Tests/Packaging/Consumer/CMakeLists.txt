# A separate project that uses the library: an installed one, or with -DLAPSE_GIT=URL a fetched one.
cmake_minimum_required(VERSION 3.24)
project(Consumer LANGUAGES CXX)

if(LAPSE_GIT)
    include(FetchContent)
    FetchContent_Declare(Lapse GIT_REPOSITORY "${LAPSE_GIT}" GIT_TAG "${LAPSE_GIT_TAG}")
    FetchContent_MakeAvailable(Lapse)
else()
    find_package(Lapse 1.0 REQUIRED)
endif()

add_executable(consumer Consumer.cpp)
target_link_libraries(consumer PRIVATE Lapse::Lapse)
