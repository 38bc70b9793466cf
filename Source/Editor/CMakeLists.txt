add_library(lapse_editor STATIC
    AccuracyPlot.cpp ClipPanel.cpp ClipPicture.cpp ConverterPanel.cpp Editor.cpp Edits.cpp Entry.cpp
    LevelMeter.cpp LivePanel.cpp LoopBar.cpp OffsetPrediction.cpp Overview.cpp PanelTabs.cpp PedalPanel.cpp
    Plot.cpp PresetMenu.cpp QualityMenu.cpp
    RecentClips.cpp ShapedText.cpp SnrPlot.cpp SoundPanel.cpp SpectrumPlot.cpp StatusBar.cpp TargetTempo.cpp
    TempoBar.cpp Theme.cpp TimeText.cpp TopBar.cpp UserFiles.cpp Waveform.cpp Widgets.cpp)
lapse_own_code(lapse_editor)
target_link_libraries(lapse_editor PUBLIC lapse_processor)
lapse_unity_build(lapse_editor)

add_library(lapse_app STATIC App.cpp AppSession.cpp DesktopScale.cpp DeviceBridge.cpp DeviceStrip.cpp
                             LearnOverlay.cpp MidiPorts.cpp)
lapse_own_code(lapse_app)
target_compile_definitions(lapse_app PRIVATE LAPSE_VERSION="${PROJECT_VERSION}")
target_link_libraries(lapse_app PUBLIC lapse_editor)
lapse_unity_build(lapse_app)

if(NOT MSVC)
    # Drawing spends its time in JUCE, and -O3 would double the time that this takes to compile.
    target_compile_options(lapse_editor PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
    target_compile_options(lapse_app PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
endif()
