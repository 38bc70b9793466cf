lapse_add_tests(engine MdctSourceTests.cpp RendererTests.cpp Signals.cpp SoundTests.cpp StretcherTests.cpp)
