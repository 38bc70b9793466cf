# Redo the paper's figures and tables, on noise and on the AUDIO files given
need python3-numpy python3-matplotlib
build_benchmarks lapse-bench lapse-reproduce
run_python "$root/Tests/Benchmarks/Reproduction/reproduce.py" "$build/bin" "$build/reproduction" "$@"
