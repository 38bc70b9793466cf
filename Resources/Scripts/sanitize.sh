# Run the tests under ASan with UBSan ("address"), under TSan ("thread"), or both; more arguments go to ctest
need_group library formats renderer plugin tests
kinds=(address thread)
if [[ ${1:-} == address || ${1:-} == thread ]]; then
    kinds=("$1")
    shift
fi

export ASAN_OPTIONS=detect_stack_use_after_return=1 UBSAN_OPTIONS=print_stacktrace=1
export LSAN_OPTIONS="suppressions=\"$root/Tests/Editor/known-leaks.txt\":print_suppressions=0"
export TSAN_OPTIONS="halt_on_error=1 second_deadlock_stack=1"
for kind in "${kinds[@]}"; do
    flags="-fsanitize=$kind" tests=(-R '^(plugin|editor|host):')
    if [[ $kind == address ]]; then
        flags+=",undefined,float-cast-overflow -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS" tests=()
    fi
    folder=$build/sanitize-$kind
    # Instrumented code sets off false warnings in GCC.
    configure "$folder" -DCMAKE_CXX_FLAGS="$flags -g1 -fno-omit-frame-pointer" -DCMAKE_CXX_FLAGS_RELEASE=-O1 \
        -DLAPSE_WARNINGS_AS_ERRORS=OFF -DLAPSE_BUILD_BENCHMARKS=OFF -DLAPSE_BUILD_CLI=OFF -DLAPSE_PLUGIN_FORMATS=VST3
    # The sanitizers' memory maps do not allow for the widest address randomisation of newer kernels.
    setarch -R cmake --build "$folder"
    setarch -R ctest --test-dir "$folder" --parallel "$CMAKE_BUILD_PARALLEL_LEVEL" --output-on-failure --no-tests=error "${tests[@]}" "$@"
done
