target_sources(lapse_library PRIVATE
    Accuracy.cpp Checks.cpp Converter.cpp DirectMethod.cpp FirDesign.cpp PlainMethod.cpp TapAllocation.cpp
    TapDesigner.cpp)
lapse_add_vector_sources(conversion FirKernels.cpp)
