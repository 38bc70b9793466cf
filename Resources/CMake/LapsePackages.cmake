# A package with every component: a tarball if the build carries its codecs, or else a .deb.

if(LAPSE_STATIC_CODECS)
    set(CPACK_GENERATOR TGZ)
else()
    set(CPACK_GENERATOR DEB)
endif()
set(LAPSE_LICENCES "" CACHE PATH "A folder with the notices of the libraries that the package carries")
if(LAPSE_LICENCES)
    install(DIRECTORY "${LAPSE_LICENCES}/" DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/lapse/licences"
            COMPONENT renderer)
endif()
set(CPACK_PACKAGE_NAME lapse)
set(CPACK_PACKAGE_CONTACT "The Lapse maintainers <maintainers@lapse.invalid>")
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}/packages")
set(CPACK_PACKAGE_FILE_NAME "lapse-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_PACKAGE_DESCRIPTION "Lapse changes the speed and pitch of audio. This package has the VST3 and
LV2 plugins, the pedal, the app, the lapse command and the library for C and C++.")
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/LapseTidyPackage.cmake")
set(CPACK_LAPSE_STRIP "${CMAKE_STRIP}")
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_RELEASE 1)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

# dpkg-shlibdeps sees neither what is loaded on demand nor what the static library needs.
# libsndfile brings libFLAC, libogg and libvorbisenc.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libsndfile1 (>= 1.1), libmpg123-0 (>= 1.27), libvorbisfile3, libopusfile0, libopusenc0, libsoxr0, libfftw3-single3")
set(recommended ffmpeg)
if(TARGET LapsePlugin)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS
           ", libx11-6, libxext6, libxcursor1, libxinerama1, libxrandr2")
    list(APPEND recommended fonts-inter libpangocairo-1.0-0)
    set(CPACK_DEBIAN_PACKAGE_SUGGESTS jackd)
endif()
list(JOIN recommended ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)

include(CPack)
