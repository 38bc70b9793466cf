# Left alone, a build runs only on the macOS that made it. 11 is the first that runs on Apple Silicon.
if(APPLE AND NOT CMAKE_OSX_DEPLOYMENT_TARGET)
    set(CMAKE_OSX_DEPLOYMENT_TARGET 11.0 CACHE STRING "The oldest macOS to run on" FORCE)
endif()
