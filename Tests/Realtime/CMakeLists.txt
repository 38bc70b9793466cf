lapse_add_tests(realtime CInterfaceTests.cpp RealtimeTests.cpp VoiceTests.cpp
                ../Conversion/AllocationCount.cpp ../Engine/Signals.cpp)
