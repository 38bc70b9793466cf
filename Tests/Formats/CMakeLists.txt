# Most of these read and write through the real command, and let ffmpeg and libsndfile judge.
if(NOT TARGET lapse_workspace)
    return()
endif()

lapse_add_tests(formats AacTests.cpp FormatTests.cpp InputTests.cpp MetadataTests.cpp OutputTests.cpp
                        SeekTests.cpp TagTests.cpp)
target_link_libraries(test-formats PRIVATE lapse_formats lapse_workspace)
