lapse_add_tests(vocoder BinKernelTests.cpp OnsetTests.cpp)
