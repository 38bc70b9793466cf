# Build the standalone app and start it, with an audio file if one is given
need_group library formats renderer plugin
parts=()
[[ -f $build/CMakeCache.txt ]] || parts=(-DLAPSE_BUILD_TESTS=OFF -DLAPSE_BUILD_BENCHMARKS=OFF)
configure "$build" -DLAPSE_BUILD_PLUGIN=ON "${parts[@]}"
cmake --build "$build" --parallel "$(getconf _NPROCESSORS_ONLN)" --target LapsePlugin_Standalone
exec "$build/plugins/Lapse" "$@"
