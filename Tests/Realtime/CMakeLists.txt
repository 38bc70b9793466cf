lapse_add_tests(realtime RealtimeTests.cpp ../Conversion/AllocationCount.cpp ../Engine/Signals.cpp)
