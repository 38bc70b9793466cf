# Defines lapse_codecs: the libraries behind Source/Formats, as pkg-config finds them.

find_package(PkgConfig REQUIRED)
pkg_check_modules(LAPSE_CODECS QUIET IMPORTED_TARGET GLOBAL sndfile>=1.1 flac>=1.4 libmpg123>=1.27 soxr)
pkg_check_modules(LAPSE_TAGLIB QUIET IMPORTED_TARGET GLOBAL taglib>=1.12)
if(NOT LAPSE_CODECS_FOUND OR NOT LAPSE_TAGLIB_FOUND)
    message(FATAL_ERROR "Audio files need libsndfile 1.1, libFLAC 1.4, libmpg123 1.27, soxr and TagLib 1.12, "
                        "or later ones. Resources/Packages/formats.txt lists Debian's packages.")
endif()

add_library(lapse_codecs INTERFACE)
target_link_libraries(lapse_codecs INTERFACE PkgConfig::LAPSE_TAGLIB ${CMAKE_DL_LIBS})

# The loader finds a system library by name, so it can wait until a file needs it.
set(in_system FALSE)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND LAPSE_CODECS_sndfile_LIBDIR MATCHES "^/usr/lib")
    set(in_system TRUE)
endif()
option(LAPSE_LOAD_CODECS_ON_DEMAND "Load the codecs' libraries when a file needs them, in place of linking them" ${in_system})
if(LAPSE_LOAD_CODECS_ON_DEMAND)
    target_compile_definitions(lapse_codecs INTERFACE LAPSE_LOAD_CODECS_ON_DEMAND)
else()
    target_link_libraries(lapse_codecs INTERFACE PkgConfig::LAPSE_CODECS)
endif()

# Only FFmpeg's headers are used here. Its libraries are loaded if they are there, and never linked.
pkg_check_modules(LAPSE_AVFORMAT QUIET libavformat>=59.27 libavcodec libavutil)
string(REGEX MATCH "^[0-9]+" major "${LAPSE_AVFORMAT_libavformat_VERSION}")
set(LAPSE_AVFORMAT_PACKAGE libavformat${major} CACHE INTERNAL "")
