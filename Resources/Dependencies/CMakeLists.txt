# Builds the libraries behind Source/Formats as archives, for binaries that must carry them.
# Give Lapse the install prefix as LAPSE_STATIC_CODECS.
cmake_minimum_required(VERSION 3.24)
project(LapseDependencies LANGUAGES C CXX)
include(ExternalProject)
set_property(DIRECTORY PROPERTY EP_UPDATE_DISCONNECTED ON) # or every build would ask git again

set(LAPSE_SOURCES "" CACHE PATH "A folder of Debian's source packages, unpacked under their names, to use in place of downloads")
option(LAPSE_IMAGE_CODECS "Also build libpng and libjpeg from LAPSE_SOURCES, since Debian's JUCE lacks them" OFF)

list(LENGTH CMAKE_OSX_ARCHITECTURES architectures)
if(architectures GREATER 1)
    message(FATAL_ERROR "These libraries choose their vector code for one architecture. "
                        "Build Lapse once for each, and join the results with lipo.")
endif()
include(../CMake/LapseMacVersion.cmake)

set(common -DCMAKE_BUILD_TYPE=Release -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF -DBUILD_PROGRAMS=OFF
           -DBUILD_EXAMPLES=OFF -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DCMAKE_INSTALL_LIBDIR=lib
           "-DCMAKE_C_FLAGS_RELEASE=-O2 -DNDEBUG -w" "-DCMAKE_CXX_FLAGS_RELEASE=-O1 -DNDEBUG -w"
           "-DCMAKE_PREFIX_PATH=${CMAKE_INSTALL_PREFIX}" "-DCMAKE_FIND_ROOT_PATH=${CMAKE_INSTALL_PREFIX}"
           -DCMAKE_POLICY_VERSION_MINIMUM=3.5 -Wno-dev --no-warn-unused-cli)
find_program(CMAKE_C_COMPILER_LAUNCHER ccache)
find_program(CMAKE_CXX_COMPILER_LAUNCHER ccache)
foreach(setting INSTALL_PREFIX TOOLCHAIN_FILE OSX_ARCHITECTURES OSX_DEPLOYMENT_TARGET OSX_SYSROOT
                C_COMPILER CXX_COMPILER C_FLAGS CXX_FLAGS C_COMPILER_LAUNCHER CXX_COMPILER_LAUNCHER)
    if(CMAKE_${setting})
        list(APPEND common "-DCMAKE_${setting}=${CMAKE_${setting}}")
    endif()
endforeach()

# dependency(NAME [FROM download options...] [WITH cmake arguments...] [ExternalProject options...])
# The names are those of Debian's source packages, and the pinned versions are Debian 12's.
function(dependency name)
    cmake_parse_arguments(given "" SOURCE_SUBDIR "FROM;WITH;DEPENDS;PATCH_COMMAND" ${ARGN})
    if(LAPSE_SOURCES)
        set(given_FROM SOURCE_DIR "${LAPSE_SOURCES}/${name}")
    endif()
    ExternalProject_Add(${name} ${given_FROM} SOURCE_SUBDIR ./${given_SOURCE_SUBDIR} DEPENDS ${given_DEPENDS}
                        PATCH_COMMAND ${given_PATCH_COMMAND} CMAKE_ARGS ${common} ${given_WITH}
                        LOG_CONFIGURE ON LOG_BUILD ON LOG_INSTALL ON LOG_OUTPUT_ON_FAILURE ON)
endfunction()

set(xiph https://downloads.xiph.org/releases)
set(sourceforge https://downloads.sourceforge.net)
dependency(libogg FROM URL ${xiph}/ogg/libogg-1.3.5.tar.xz
           URL_HASH SHA256=c4d91be36fc8e54deae7575241e03f4211eb102afb3fc0775fbbc1b740016705
           WITH -DINSTALL_DOCS=OFF)
dependency(libvorbis DEPENDS libogg FROM URL ${xiph}/vorbis/libvorbis-1.3.7.tar.gz
           URL_HASH SHA256=0e982409a9c3fc82ee06e08205b1355e5c6aa4c36bca58146ef399621b0ce5ab)
dependency(flac DEPENDS libogg FROM GIT_REPOSITORY https://github.com/xiph/flac.git GIT_TAG 1.4.2 GIT_SHALLOW ON
           WITH -DBUILD_CXXLIBS=OFF -DBUILD_DOCS=OFF -DINSTALL_MANPAGES=OFF)
# Opus 1.3.1's release leaves out a file that its CMakeLists.txt includes, and that only sets defaults.
dependency(opus FROM URL ${xiph}/opus/opus-1.3.1.tar.gz
           URL_HASH SHA256=65b58e1e25b2a114157014736a3d9dfeaad8d41be1c8179866f144a2fb44ff9d
           PATCH_COMMAND "${CMAKE_COMMAND}" -E touch <SOURCE_DIR>/opus_buildtype.cmake
           WITH -DOPUS_MAY_HAVE_NEON=OFF -DOPUS_X86_MAY_HAVE_SSE4_1=OFF -DOPUS_X86_MAY_HAVE_AVX=OFF)
set(useOurs PATCH_COMMAND "${CMAKE_COMMAND}" -E copy "${CMAKE_CURRENT_SOURCE_DIR}/OggOpus/CMakeLists.txt" <SOURCE_DIR>)
dependency(opusfile DEPENDS libogg opus ${useOurs} FROM URL ${xiph}/opus/opusfile-0.12.tar.gz
           URL_HASH SHA256=118d8601c12dd6a44f52423e68ca9083cc9f2bfe72da7a8c1acb22a80ae3550b)
dependency(libopusenc DEPENDS opus ${useOurs} FROM URL ${xiph}/opus/libopusenc-0.2.1.tar.gz
           URL_HASH SHA256=8298db61a8d3d63e41c1a80705baa8ce9ff3f50452ea7ec1c19a564fe106cbb9)
dependency(lame FROM URL ${sourceforge}/lame/lame-3.100.tar.gz
           URL_HASH SHA256=ddfe36cab873794038ae2c1210557ad34857a4b6bdc515785d1da9e175b1da1e
           PATCH_COMMAND "${CMAKE_COMMAND}" -E copy "${CMAKE_CURRENT_SOURCE_DIR}/Lame/CMakeLists.txt" <SOURCE_DIR>)
dependency(mpg123 SOURCE_SUBDIR ports/cmake FROM URL ${sourceforge}/mpg123/mpg123-1.31.2.tar.bz2
           URL_HASH SHA256=b17f22905e31f43b6b401dfdf6a71ed11bb7d056f68db449d70b9f9ae839c7de
           WITH -DBUILD_LIBOUT123=OFF)
dependency(libsndfile DEPENDS libvorbis flac opus lame mpg123
           FROM GIT_REPOSITORY https://github.com/libsndfile/libsndfile.git GIT_TAG 1.2.0 GIT_SHALLOW ON
           WITH -DENABLE_CPACK=OFF -DENABLE_PACKAGE_CONFIG=OFF "-DCMAKE_C_FLAGS=${CMAKE_C_FLAGS} -DFLAC__NO_DLL")
# soxr's single-precision vector code does not build on Apple Silicon.
dependency(libsoxr FROM URL ${sourceforge}/soxr/soxr-0.1.3-Source.tar.xz
           URL_HASH SHA256=b111c15fdc8c029989330ff559184198c161100a59312f5dc19ddeb9b5a15889
           WITH -DBUILD_TESTS=OFF -DWITH_OPENMP=OFF -DWITH_LSR_BINDINGS=OFF -DWITH_CR64S=OFF
                -DWITH_CR32S=$<NOT:$<PLATFORM_ID:Darwin>> -DCMAKE_DISABLE_FIND_PACKAGE_LibAVUtil=ON)
if(LAPSE_SOURCES)
    # Debian takes these headers out of TagLib, and packages them as libutfcpp-dev.
    set(utf8Headers -DCMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES=/usr/include/utf8cpp)
endif()
dependency(taglib FROM URL https://taglib.org/releases/taglib-1.13.tar.gz
           URL_HASH SHA256=58f08b4db3dc31ed152c04896ee9172d22052bc7ef12888028c01d8b1d60ade0
           WITH -DBUILD_BINDINGS=OFF -DVISIBILITY_HIDDEN=ON ${utf8Headers})

if(LAPSE_IMAGE_CODECS)
    dependency(libpng1.6 WITH -DPNG_SHARED=OFF -DPNG_TESTS=OFF -DPNG_EXECUTABLES=OFF)
    dependency(libjpeg-turbo WITH -DENABLE_SHARED=OFF -DWITH_SIMD=OFF -DWITH_TURBOJPEG=OFF
                                  "-DCMAKE_INSTALL_LIBDIR=${CMAKE_INSTALL_PREFIX}/lib")
    # JUCE also reads this private header.
    file(COPY "${LAPSE_SOURCES}/libjpeg-turbo/jpegint.h" DESTINATION "${CMAKE_INSTALL_PREFIX}/include")
endif()
