# Install rules, in the components library, renderer, app, plugins and pedal, and the packages made of them.

include(CMakePackageConfigHelpers)
set(configFolder "${CMAKE_INSTALL_LIBDIR}/cmake/Lapse")
set(linuxFiles "${PROJECT_SOURCE_DIR}/Resources/Linux")

install(TARGETS lapse_library lapse_shared EXPORT LapseTargets COMPONENT library
        INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
file(GLOB headerFolders "${PROJECT_SOURCE_DIR}/Source/*/include/lapse")
install(DIRECTORY ${headerFolders} TYPE INCLUDE COMPONENT library)
install(EXPORT LapseTargets NAMESPACE Lapse:: DESTINATION "${configFolder}" COMPONENT library)

# The name under which the exported library asks for FFTW.
if(TARGET Lapse::fftw3f)
    set(LAPSE_FFTW_TARGET Lapse::fftw3f)
else()
    set(LAPSE_FFTW_TARGET FFTW3::fftw3f)
    install(FILES $<TARGET_FILE:fftw3f> TYPE LIB COMPONENT library)
endif()
configure_package_config_file("${CMAKE_CURRENT_LIST_DIR}/LapseConfig.cmake.in" LapseConfig.cmake
                              INSTALL_DESTINATION "${configFolder}" PATH_VARS CMAKE_INSTALL_LIBDIR)
write_basic_package_version_file(LapseConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/LapseConfig.cmake" "${PROJECT_BINARY_DIR}/LapseConfigVersion.cmake"
        DESTINATION "${configFolder}" COMPONENT library)

# Its paths are relative to itself, so that the prefix may move.
file(RELATIVE_PATH prefixFromPkgConfig "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" prefixFromPkgConfig "${prefixFromPkgConfig}")
file(RELATIVE_PATH libraryFolder "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH includeFolder "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
if(APPLE OR CMAKE_CXX_FLAGS MATCHES "-stdlib=libc\\+\\+")
    set(cxxRuntime "-lc++ -lm")
elseif(NOT MSVC)
    set(cxxRuntime "-lstdc++ -lm")
endif()
configure_file("${CMAKE_CURRENT_LIST_DIR}/lapse.pc.in" lapse.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/lapse.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig" COMPONENT library)

if(TARGET lapse)
    add_dependencies(lapse lapse_shared) # so that building the programs leaves every component ready to install
    install(TARGETS lapse RUNTIME COMPONENT renderer)
    install(FILES "${linuxFiles}/lapse.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1" COMPONENT renderer)
    set(docFolder "${CMAKE_INSTALL_DATAROOTDIR}/doc/lapse")
    install(FILES "${PROJECT_SOURCE_DIR}/LICENSE" DESTINATION "${docFolder}" RENAME copyright COMPONENT renderer)
    install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs/" DESTINATION "${docFolder}" COMPONENT renderer)
endif()

if(TARGET LapsePedal)
    install(DIRECTORY "${PROJECT_BINARY_DIR}/plugins/LapsePedal.lv2" DESTINATION lib/lv2 COMPONENT pedal
            USE_SOURCE_PERMISSIONS)
endif()

if(TARGET LapsePlugin AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
    # Hosts look in lib/vst3 and lib/lv2 whatever the system calls its library folder.
    install(DIRECTORY "${PROJECT_BINARY_DIR}/plugins/Lapse.vst3" DESTINATION lib/vst3 COMPONENT plugins
            USE_SOURCE_PERMISSIONS)
    install(DIRECTORY "${PROJECT_BINARY_DIR}/plugins/Lapse.lv2" DESTINATION lib/lv2 COMPONENT plugins
            USE_SOURCE_PERMISSIONS)
    install(PROGRAMS "${PROJECT_BINARY_DIR}/plugins/Lapse" TYPE BIN RENAME lapse-app COMPONENT app)
    install(FILES "${linuxFiles}/lapse.desktop" DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/applications"
            COMPONENT app)
    install(FILES "${PROJECT_SOURCE_DIR}/Resources/Icon/lapse.svg"
            DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/icons/hicolor/scalable/apps" COMPONENT app)
endif()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    include(LapsePackages)
endif()
