# Makes lapse_clip_libraries: soxr, which brings a clip to the host's rate, and libsndfile if it is there.
add_library(lapse_clip_libraries INTERFACE)

# On macOS and Windows a plugin must carry its libraries, and the system decodes what JUCE cannot.
if(NOT APPLE AND NOT WIN32)
    find_package(PkgConfig REQUIRED)
    pkg_check_modules(clip_soxr QUIET IMPORTED_TARGET GLOBAL soxr)
    pkg_check_modules(clip_sndfile QUIET IMPORTED_TARGET GLOBAL sndfile)
endif()

if(TARGET PkgConfig::clip_sndfile)
    target_compile_definitions(lapse_clip_libraries INTERFACE LAPSE_HAS_SNDFILE)
    target_link_libraries(lapse_clip_libraries INTERFACE PkgConfig::clip_sndfile)
endif()

if(TARGET PkgConfig::clip_soxr)
    target_link_libraries(lapse_clip_libraries INTERFACE PkgConfig::clip_soxr)
else()
    # soxr's CMake files are written for a project at the top level.
    include(ExternalProject)
    set(soxr_folder "${CMAKE_CURRENT_BINARY_DIR}/soxr")
    set(soxr_archive "${soxr_folder}/lib/${CMAKE_STATIC_LIBRARY_PREFIX}soxr${CMAKE_STATIC_LIBRARY_SUFFIX}")
    ExternalProject_Add(lapse_soxr
        GIT_REPOSITORY https://github.com/chirlu/soxr.git GIT_TAG 0.1.3 GIT_SHALLOW ON UPDATE_DISCONNECTED ON
        CMAKE_ARGS "-DCMAKE_INSTALL_PREFIX=${soxr_folder}" -DCMAKE_BUILD_TYPE=Release
                   -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DCMAKE_POLICY_VERSION_MINIMUM=3.5
                   -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTS=OFF -DWITH_OPENMP=OFF -DWITH_LSR_BINDINGS=OFF
        BUILD_BYPRODUCTS "${soxr_archive}")
    add_dependencies(lapse_clip_libraries lapse_soxr)
    target_include_directories(lapse_clip_libraries SYSTEM INTERFACE "${soxr_folder}/include")
    target_link_libraries(lapse_clip_libraries INTERFACE "${soxr_archive}")
endif()
