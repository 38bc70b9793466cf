lapse_add_tests(vocoder BinKernelTests.cpp CentreKernelTests.cpp EnvelopeTests.cpp ForecastKernelTests.cpp OnsetTests.cpp)
