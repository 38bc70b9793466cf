# What the verbs that build for other systems share.

source "$scripts/sources.bash"
toolchains=$root/Resources/CMake/Toolchains
codec_sources=(libogg libvorbis flac opus opusfile libopusenc lame mpg123 libsndfile libsoxr taglib)
image_sources=(libpng1.6 libjpeg-turbo)
pinned=OFF # these verbs take every library from Debian

# build_debian_codecs FOLDER [CMAKE_ARGUMENT...] is build_codecs on Debian's source packages, with the
# image codecs that Debian's JUCE lacks.
build_debian_codecs() {
    need libutfcpp-dev
    need_sources "${codec_sources[@]}" "${image_sources[@]}"
    build_codecs "$1" -DLAPSE_SOURCES="$sources" -DLAPSE_IMAGE_CODECS=ON "${@:2}"
}

# cross_configure FOLDER TOOLCHAIN [CMAKE_ARGUMENT...]
cross_configure() {
    need_sources fftw3
    # These libraries are headers alone and serve any target, but the rest of /usr/include must stay unseen.
    local headers=$build/headers library
    mkdir -p "$headers"/{include,lib/cmake,share/cmake}
    for library in xsimd catch2 CLI nlohmann lv2; do
        [[ ! -d /usr/include/$library ]] || ln -sfn "/usr/include/$library" "$headers/include/$library"
    done
    for library in /usr/{lib,share}/cmake/{Catch2,CLI11,nlohmann_json}; do
        [[ ! -d $library ]] || cp -Rup "$library" "$headers$(dirname "${library#/usr}")"
    done
    touch "$headers/lib/libCatch2WithMain.a" # Catch2's package looks for this; the tests have their own main
    configure "$1" --toolchain "$toolchains/$2.cmake" -DCMAKE_PREFIX_PATH="$headers" \
        -DLAPSE_XSIMD_INCLUDE_DIR="$headers/include" -DFETCHCONTENT_SOURCE_DIR_FFTW="$sources/fftw3" \
        -DLAPSE_BUILD_BENCHMARKS=OFF -Wno-deprecated "${@:3}"
}

# collect_licences FOLDER PACKAGE... copies the notices of the source packages that a binary carries.
collect_licences() {
    local package
    mkdir -p "$1"
    for package in "${@:2}"; do cp "$sources/$package/debian/copyright" "$1/$package.txt"; done
    cp /usr/share/doc/juce-modules-source/copyright "$1/juce.txt"
    cp /usr/share/doc/libxsimd-dev/copyright "$1/xsimd.txt"
    cp /usr/share/doc/libcli11-dev/copyright "$1/cli11.txt"
    cp /usr/share/doc/nlohmann-json3-dev/copyright "$1/nlohmann-json.txt"
}
