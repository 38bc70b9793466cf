target_sources(lapse_library PRIVATE AttackWatch.cpp BinPredictor.cpp Forecast.cpp FrameJoiner.cpp)
lapse_add_vector_sources(forecast ForecastKernels.cpp)
