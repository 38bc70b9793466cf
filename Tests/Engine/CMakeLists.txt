lapse_add_tests(engine MdctSourceTests.cpp RendererTests.cpp ResamplerKernelTests.cpp Signals.cpp SoundTests.cpp StretcherTests.cpp)
