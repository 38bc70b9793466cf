lapse_add_tests(vocoder BinKernelTests.cpp EnvelopeTests.cpp ForecastKernelTests.cpp OnsetTests.cpp)
