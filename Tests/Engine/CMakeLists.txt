lapse_add_tests(engine ForecastTests.cpp MdctSourceTests.cpp RendererTests.cpp ResamplerKernelTests.cpp Signals.cpp SoundTests.cpp StretcherTests.cpp)
