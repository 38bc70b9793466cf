target_sources(lapse_library PRIVATE
    ChannelLinks.cpp Diffuser.cpp Envelope.cpp Flatness.cpp Formants.cpp GlideMeter.cpp LevelKeeper.cpp LongBand.cpp OnsetDetector.cpp OnsetWarp.cpp
    OverlapAdd.cpp PeakTrack.cpp PhaseTracker.cpp PulseKeeper.cpp Synthesis.cpp VocalTract.cpp Vocoder.cpp)
lapse_add_vector_sources(vocoder BinKernels.cpp)
add_subdirectory(Forecast)

# Lets the compiler vectorise square roots and selections. No result changes.
if(NOT MSVC)
    target_compile_options(lapse_library PRIVATE -fno-math-errno -fno-trapping-math)
endif()
