lapse_add_tests(engine RendererTests.cpp Signals.cpp SoundTests.cpp StretcherTests.cpp)
