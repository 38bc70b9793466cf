# Cross-compile the VST3, the app and lapse.exe, and zip them in build/packages
source "$scripts/ports.bash"
need_group library renderer plugin windows
folder=$build/windows

build_debian_codecs "$folder/codecs" --toolchain "$toolchains/Windows.cmake"
juce_config=$(dpkg-query -L juce-modules-source | grep /JUCEConfig.cmake$)
[[ -f $folder/CMakeCache.txt ]] || set -- -DLAPSE_BUILD_TESTS=OFF "$@"
cross_configure "$folder" Windows -DLAPSE_STATIC_CODECS="$folder/codecs/installed" \
    -DJUCE_DIR="$(dirname "$juce_config")" -DLAPSE_PLUGIN_FORMATS='VST3;Standalone' "$@"
cmake --build "$folder" --target lapse LapsePlugin_All

name=lapse-$(sed -n 's/^CMAKE_PROJECT_VERSION:STATIC=//p' "$folder/CMakeCache.txt")-windows-x86_64
staged=$folder/staged/$name
rm -rf "$folder/staged" "$build/packages/$name.zip"
mkdir -p "$staged" "$build/packages"
cp -R "$folder/plugins/Lapse.vst3" "$folder/bin/lapse.exe" "$root/docs" "$staged"
cp "$folder/plugins/Lapse.exe" "$staged/lapse-app.exe" # Windows would take Lapse.exe for lapse.exe
x86_64-w64-mingw32-strip "$staged"/*.exe "$staged"/Lapse.vst3/Contents/*/Lapse.vst3
cp "$root/LICENSE" "$staged/LICENSE.txt"
collect_licences "$staged/licences" fftw3 "${codec_sources[@]}" "${image_sources[@]}"
cp /usr/share/doc/mingw-w64-common/copyright "$staged/licences/mingw-w64.txt"
(cd "$folder/staged" && zip -qr "$build/packages/$name.zip" "$name")
ls "$build/packages/$name.zip"
