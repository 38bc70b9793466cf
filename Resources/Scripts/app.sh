# Build the standalone app and start it, with an audio file if one is given
need_group library formats renderer plugin
parts=()
[[ -f $build/CMakeCache.txt ]] || parts=(-DLAPSE_BUILD_TESTS=OFF -DLAPSE_BUILD_BENCHMARKS=OFF)
configure "$build" -DLAPSE_BUILD_PLUGIN=ON "${parts[@]}"
cmake --build "$build" --target LapsePlugin_Standalone
app=$build/plugins/Lapse
[[ $OSTYPE != darwin* ]] || app+=.app/Contents/MacOS/Lapse
exec "$app" "$@"
