# Defines lapse_codecs: the libraries behind Source/Formats, as archives of our own or as pkg-config finds them.

set(LAPSE_STATIC_CODECS "" CACHE PATH "Where Resources/Dependencies installed the codecs, to link them in")
add_library(lapse_codecs INTERFACE)
find_package(PkgConfig QUIET)

if(LAPSE_STATIC_CODECS)
    foreach(name tag sndfile FLAC vorbisfile vorbisenc vorbis opusfile opusenc opus ogg mp3lame mpg123 soxr)
        target_link_libraries(lapse_codecs INTERFACE "${LAPSE_STATIC_CODECS}/lib/lib${name}.a")
    endforeach()
    set(ZLIB_USE_STATIC_LIBS ${WIN32}) # other systems have their own
    find_package(ZLIB REQUIRED)
    target_link_libraries(lapse_codecs INTERFACE ZLIB::ZLIB ${CMAKE_DL_LIBS} $<$<PLATFORM_ID:Windows>:shlwapi ssp>)
    target_include_directories(lapse_codecs SYSTEM INTERFACE "${LAPSE_STATIC_CODECS}/include"
                                                             "${LAPSE_STATIC_CODECS}/include/taglib"
                                                             "${LAPSE_STATIC_CODECS}/include/opus")
    target_compile_definitions(lapse_codecs INTERFACE TAGLIB_STATIC FLAC__NO_DLL)
else()
    pkg_check_modules(LAPSE_CODECS QUIET IMPORTED_TARGET GLOBAL sndfile>=1.1 flac>=1.4 libmpg123>=1.27 soxr
                      ogg vorbis vorbisenc vorbisfile opusfile libopusenc)
    pkg_check_modules(LAPSE_TAGLIB QUIET IMPORTED_TARGET GLOBAL taglib>=1.12)
    if(NOT LAPSE_CODECS_FOUND OR NOT LAPSE_TAGLIB_FOUND)
        message(FATAL_ERROR "Audio files need libsndfile 1.1, libFLAC 1.4, libmpg123 1.27 and TagLib 1.12, or later "
                            "ones, and soxr, libvorbis, opusfile and libopusenc. "
                            "Resources/Packages/formats.txt lists Debian's packages, "
                            "and Resources/Dependencies builds them anywhere.")
    endif()

    target_link_libraries(lapse_codecs INTERFACE PkgConfig::LAPSE_TAGLIB ${CMAKE_DL_LIBS})

    # The loader finds a system library by name, so it can wait until a file needs it.
    set(in_system FALSE)
    if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND LAPSE_CODECS_sndfile_LIBDIR MATCHES "^/usr/lib")
        set(in_system TRUE)
    endif()
    option(LAPSE_LOAD_CODECS_ON_DEMAND "Load the codecs' libraries when a file needs them, in place of linking them" ${in_system})
    if(LAPSE_LOAD_CODECS_ON_DEMAND)
        target_compile_definitions(lapse_codecs INTERFACE LAPSE_LOAD_CODECS_ON_DEMAND)
        target_include_directories(lapse_codecs SYSTEM INTERFACE ${LAPSE_CODECS_INCLUDE_DIRS})
    else()
        target_link_libraries(lapse_codecs INTERFACE PkgConfig::LAPSE_CODECS)
    endif()
endif()
