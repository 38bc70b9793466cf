# Defines lapse_codecs: the libraries behind Source/Formats, from the system where it has them.
include(LapseFetch)

find_package(PkgConfig QUIET)
if(PkgConfig_FOUND)
    pkg_check_modules(LAPSE_SNDFILE QUIET IMPORTED_TARGET GLOBAL sndfile>=1.1)
    pkg_check_modules(LAPSE_MPG123 QUIET IMPORTED_TARGET GLOBAL libmpg123>=1.27) # otherwise libsndfile reads MP3
endif()
add_library(lapse_codecs INTERFACE)
if(NOT LAPSE_SNDFILE_FOUND)
    # This build has FLAC, Ogg, Opus and MP3 only if it finds their libraries.
    set(BUILD_PROGRAMS OFF)
    set(BUILD_EXAMPLES OFF)
    set(ENABLE_CPACK OFF)
    lapse_fetch(sndfile https://github.com/libsndfile/libsndfile.git 1.2.2)
endif()
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND LAPSE_SNDFILE_LIBDIR MATCHES "^/usr/lib"
   AND (NOT LAPSE_MPG123_FOUND OR LAPSE_MPG123_LIBDIR MATCHES "^/usr/lib"))
    # The loader finds a system library by name, so it can wait until a file needs it.
    target_compile_definitions(lapse_codecs INTERFACE LAPSE_LOAD_CODECS_ON_DEMAND)
    target_link_libraries(lapse_codecs INTERFACE ${CMAKE_DL_LIBS})
else()
    target_link_libraries(lapse_codecs INTERFACE
        $<IF:$<BOOL:${LAPSE_SNDFILE_FOUND}>,PkgConfig::LAPSE_SNDFILE,SndFile::sndfile>
        $<$<BOOL:${LAPSE_MPG123_FOUND}>:PkgConfig::LAPSE_MPG123>)
endif()
