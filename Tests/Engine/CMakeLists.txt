lapse_add_tests(engine ChannelTests.cpp ForecastTests.cpp LoopTests.cpp MdctSourceTests.cpp RendererTests.cpp ResamplerKernelTests.cpp Signals.cpp ShapeTests.cpp SoundTests.cpp StretcherTests.cpp)
