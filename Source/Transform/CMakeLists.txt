target_sources(lapse_library PRIVATE
    Analyser.cpp Fft.cpp FrameRing.cpp InstructionSet.cpp Mdct.cpp SplitFft.cpp Synthesiser.cpp Windows.cpp)
lapse_add_vector_sources(transform TransformKernels.cpp)
