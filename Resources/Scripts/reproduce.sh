# Redo the paper's figures and tables, on noise and the AUDIO files given; --speech FILE is for Table II
need python3-numpy python3-matplotlib codec2-examples
build_benchmarks lapse lapse-bench lapse-reproduce
run_python "$root/Tests/Benchmarks/Reproduction/reproduce.py" "$build" \
    /usr/share/codec2/raw/speech_orig_16k.wav "$@"
