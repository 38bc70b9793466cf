target_sources(lapse_library PRIVATE
    DemoLoop.cpp FramePlanner.cpp Geometry.cpp Renderer.cpp Resampler.cpp Score.cpp Stretcher.cpp Tape.cpp)
lapse_add_vector_sources(engine ResamplerKernel.cpp)
if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/Players/CMakeLists.txt")
    add_subdirectory(Players)
endif()
