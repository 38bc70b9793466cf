target_sources(lapse_library PRIVATE
    Accuracy.cpp DirectMethod.cpp PlainMethod.cpp TapAllocation.cpp TapDesigner.cpp WindowCheck.cpp)
lapse_add_vector_sources(conversion FirKernels.cpp)
