# Redo the paper's figures and tables, on noise and on the AUDIO files given
need_group library tests
need python3-numpy python3-matplotlib
parts=()
[[ -f $build/CMakeCache.txt ]] || parts=(-DLAPSE_BUILD_{CLI,PLUGIN,TESTS}=OFF)
configure "$build" -DLAPSE_BUILD_BENCHMARKS=ON "${parts[@]}"
cmake --build "$build" --target lapse-bench lapse-reproduce

# Debian's packages are for its own Python, which need not be the first on the path.
python=python3
! command -v dpkg-query >/dev/null || python=/usr/bin/python3
"$python" -B "$root/Tests/Benchmarks/Reproduction/reproduce.py" "$build/bin" "$build/reproduction" "$@"
