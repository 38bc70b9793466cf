lapse_add_tests(vocoder BinKernelTests.cpp ForecastKernelTests.cpp OnsetTests.cpp)
