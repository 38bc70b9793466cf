lapse_add_tests(transform TransformKernelTests.cpp TransformTests.cpp FftwTests.cpp)
target_include_directories(test-transform SYSTEM PRIVATE "${LAPSE_FFTW_INCLUDE_DIR}")
