target_sources(lapse_library PRIVATE
    Geometry.cpp ToneLimits.cpp Voices.cpp
    Tape/CodedFrames.cpp Tape/CodedRecorder.cpp Tape/Tape.cpp Tape/Track.cpp
    Playback/CueLog.cpp Playback/Fader.cpp Playback/FramePlanner.cpp Playback/Landmarks.cpp
    Playback/Resampler.cpp Playback/Stretcher.cpp Playback/VoiceMixer.cpp Playback/VoicePlayer.cpp
    Offline/Continuation.cpp Offline/Feed.cpp Offline/Renderer.cpp Offline/Score.cpp Offline/SeamMender.cpp
    Realtime/Course.cpp Realtime/Realtime.cpp Realtime/Stream.cpp)
lapse_add_vector_sources(engine Playback/ResamplerKernel.cpp)
add_subdirectory(C)
