# Build everything and run every test; arguments go to ctest
build_targets
run_tests "$build" "$@"
