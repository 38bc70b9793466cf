target_sources(lapse_library PRIVATE
    ErbBands.cpp
    Onsets/OnsetDetector.cpp Onsets/OnsetWarp.cpp
    Analysis/AllPoleFit.cpp Analysis/Analyser.cpp Analysis/CentreFinder.cpp Analysis/ChannelLinks.cpp
    Analysis/Flatness.cpp Analysis/FluxMeter.cpp Analysis/GlideMeter.cpp Analysis/Isolator.cpp
    Analysis/PeakFinder.cpp Analysis/PulseFinder.cpp Analysis/SpectralEnvelope.cpp
    Forecast/BinPredictor.cpp Forecast/Forecast.cpp Forecast/FrameJoiner.cpp
    Voice/BandMatcher.cpp Voice/Diffuser.cpp Voice/Draft.cpp Voice/EnvelopeMatcher.cpp Voice/Formants.cpp Voice/LongBand.cpp
    Voice/OverlapAdd.cpp Voice/PhaseRotator.cpp Voice/PulseAligner.cpp Voice/Synthesis.cpp Voice/Voice.cpp)
lapse_add_vector_sources(vocoder Analysis/CentreKernels.cpp BinKernels.cpp Forecast/ForecastKernels.cpp)

# Lets the compiler vectorise square roots and selections. No result changes.
if(NOT MSVC)
    target_compile_options(lapse_library PRIVATE -fno-math-errno -fno-trapping-math)
endif()
