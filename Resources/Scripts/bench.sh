# Compare with Rubber Band and SoundTouch, offline and in real time, on the RECORDINGs given or a stock set, then time the converter
need rubberband-cli soundstretch python3-numpy python3-scipy python3-soundfile
if (($# == 0)); then
    need_recordings
    set -- "${stock_recordings[@]}"
fi
build_benchmarks lapse lapse-bench lapse-live-bench
export OMP_NUM_THREADS=1 # idle threads of numpy would spin beside what is timed
run_python "$root/Tests/Benchmarks/test_measures.py" --quiet
echo "Rubber Band $(rubberband --version 2>&1), $(soundstretch 2>&1 | grep -o 'SoundStretch v[0-9.]*')"
run_python "$root/Tests/Benchmarks/compare.py" "$build/bin/lapse" "$@"
echo
run_python "$root/Tests/Benchmarks/latency.py" "$build/bin/lapse-live-bench" "$@"
echo
run_python "$root/Tests/Benchmarks/Reproduction/speed.py" "$build/bin/lapse-bench"
