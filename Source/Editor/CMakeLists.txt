add_library(lapse_editor STATIC
    Editor.cpp Edits.cpp Entry.cpp
    Bars/PanelTabs.cpp Bars/PresetMenu.cpp Bars/QualityMenu.cpp Bars/StatusBar.cpp Bars/TopBar.cpp
    Clip/ClipPanel.cpp Clip/ClipPicture.cpp Clip/LoopBar.cpp Clip/MarkFlags.cpp Clip/Overview.cpp
    Clip/TempoBar.cpp Clip/TimeText.cpp Clip/Waveform.cpp
    Converter/AccuracyPlot.cpp Converter/ConverterPanel.cpp Converter/OffsetPrediction.cpp Converter/Plot.cpp
    Converter/SnrPlot.cpp Converter/SpectrumPlot.cpp
    Input/LivePanel.cpp
    Pedal/PedalPanel.cpp
    Practice/MarkList.cpp Practice/PartBox.cpp Practice/PracticePanel.cpp Practice/TrainerBox.cpp
    Sound/SoundPanel.cpp
    Widgets/LevelMeter.cpp Widgets/ShapedText.cpp Widgets/TargetTempo.cpp Widgets/Theme.cpp
    Widgets/UserFiles.cpp Widgets/Widgets.cpp)
lapse_own_code(lapse_editor)
target_link_libraries(lapse_editor PUBLIC lapse_processor)
lapse_unity_build(lapse_editor)

add_library(lapse_app STATIC
    App/App.cpp App/AppSession.cpp App/AudioRoute.cpp App/DesktopScale.cpp App/DeviceBridge.cpp
    App/DeviceKeeper.cpp App/DeviceStrip.cpp App/LearnOverlay.cpp App/MidiPorts.cpp App/QuitQuestion.cpp
    App/SettingsFile.cpp App/SettingsMerge.cpp App/SystemDevices.cpp ../Cli/Signals.cpp)
lapse_own_code(lapse_app)
target_compile_definitions(lapse_app PRIVATE LAPSE_VERSION="${PROJECT_VERSION}")
target_link_libraries(lapse_app PUBLIC lapse_editor)
lapse_unity_build(lapse_app)

if(NOT MSVC)
    # Drawing spends its time in JUCE, and -O3 would double the time that this takes to compile.
    target_compile_options(lapse_editor PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
    target_compile_options(lapse_app PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
endif()
