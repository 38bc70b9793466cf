# The loop that the command and the plugin play when they are given no audio.
add_library(lapse_demo STATIC DemoLoop.cpp)
lapse_own_code(lapse_demo)
