# Three programs that use an installed Lapse:
#     cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build
cmake_minimum_required(VERSION 3.24)
project(LapseExamples LANGUAGES C CXX)

find_package(Lapse 1.0 REQUIRED)

add_executable(shift shift.cpp)
target_link_libraries(shift PRIVATE Lapse::Lapse)

add_executable(convert convert.cpp)
target_link_libraries(convert PRIVATE Lapse::Lapse)

add_executable(stretch stretch.c)
target_link_libraries(stretch PRIVATE Lapse::Shared)
