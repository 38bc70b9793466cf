target_sources(lapse_library PRIVATE
    Diffuser.cpp Envelope.cpp Flatness.cpp Formants.cpp LevelKeeper.cpp LongBand.cpp OnsetDetector.cpp OnsetWarp.cpp
    OverlapAdd.cpp PhaseTracker.cpp VocalTract.cpp Vocoder.cpp)
lapse_add_vector_sources(vocoder BinKernels.cpp)
