lapse_add_tests(engine ChannelTests.cpp ForecastTests.cpp FormantTests.cpp IsolationTests.cpp LoopTests.cpp MdctSourceTests.cpp RendererTests.cpp ResamplerKernelTests.cpp Signals.cpp ShapeTests.cpp SoundTests.cpp StretcherTests.cpp VoiceTests.cpp
                ../Conversion/AllocationCount.cpp)

# Real speech, at 16 kHz, from Debian's codec2-examples.
find_file(LAPSE_SPEECH_FILE speech_orig_16k.wav PATHS /usr/share/codec2/raw NO_CMAKE_FIND_ROOT_PATH)
if(LAPSE_SPEECH_FILE)
    target_compile_definitions(test-engine PRIVATE LAPSE_SPEECH_FILE="${LAPSE_SPEECH_FILE}")
endif()
