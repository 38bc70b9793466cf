# The plugin's audio path. It needs no JUCE, but is no part of the installed library.
add_library(lapse_players STATIC EXCLUDE_FROM_ALL
    Clip.cpp ClipFeed.cpp ClipHead.cpp Controls.cpp Gestures.cpp HostClock.cpp HostPosition.cpp Limiter.cpp
    LiveHead.cpp Player.cpp ReverseHead.cpp SnrMeter.cpp Timeline.cpp
    Practice/CountIn.cpp Practice/Marks.cpp Practice/Trainer.cpp Tempo/Novelty.cpp Tempo/Tempo.cpp)
lapse_own_code(lapse_players)
target_link_libraries(lapse_players PUBLIC Lapse::Lapse)
