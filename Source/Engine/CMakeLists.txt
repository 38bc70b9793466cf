target_sources(lapse_library PRIVATE
    AttackScout.cpp CodedFrames.cpp CodedRecorder.cpp Continuation.cpp DemoLoop.cpp Feed.cpp FramePlanner.cpp Geometry.cpp
    Landmarks.cpp Renderer.cpp Resampler.cpp Score.cpp Stretcher.cpp Tape.cpp Track.cpp)
lapse_add_vector_sources(engine ResamplerKernel.cpp)
add_subdirectory(Players)
