# Turn each part of the vocoder off in turn and print what every measure loses: [--qualities A,B] [--parts A,B] [RECORDING...]
need python3-numpy python3-scipy python3-soundfile
need_recordings
build_benchmarks lapse-parts
# The script has a thread for each core already.
OMP_NUM_THREADS=1 run_python "$root/Tests/Benchmarks/parts.py" --stock "${stock_recordings[@]}" \
    --program "$build/bin/lapse-parts" "$@"
