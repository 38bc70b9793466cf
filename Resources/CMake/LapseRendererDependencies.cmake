# Defines CLI11::CLI11, nlohmann_json::nlohmann_json and lapse_codecs, from the system where it has them.

# Builds only what we link, and keeps the dependency's install rules out of our packages.
function(lapse_fetch name repository tag)
    include(FetchContent)
    FetchContent_Declare(${name} GIT_REPOSITORY ${repository} GIT_TAG ${tag} GIT_SHALLOW ON
                         SOURCE_SUBDIR added-below)
    FetchContent_MakeAvailable(${name})
    set(BUILD_TESTING OFF)
    set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)
    set(CMAKE_POLICY_VERSION_MINIMUM 3.5)
    add_subdirectory("${${name}_SOURCE_DIR}" "${${name}_BINARY_DIR}" EXCLUDE_FROM_ALL)
endfunction()

find_package(CLI11 2.1 CONFIG QUIET)
if(NOT CLI11_FOUND)
    lapse_fetch(cli11 https://github.com/CLIUtils/CLI11.git v2.1.2)
endif()

find_package(nlohmann_json 3.9 CONFIG QUIET GLOBAL)
if(NOT nlohmann_json_FOUND)
    lapse_fetch(json https://github.com/nlohmann/json.git v3.11.2)
endif()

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
