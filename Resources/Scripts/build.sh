# Build the renderer, the plugins, the app, the tests and the benchmarks
build_targets "$@"
