target_sources(lapse_library PRIVATE
    Analyser.cpp Fft.cpp FrameRing.cpp InstructionSet.cpp Mdct.cpp Synthesiser.cpp Windows.cpp)
