lapse_add_tests(conversion AllocationCount.cpp FirKernelTests.cpp LibraryTests.cpp MethodTests.cpp)
