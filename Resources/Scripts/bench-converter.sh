# Time the converter with each instruction set, against the system's FFTW and one with AVX2 and AVX-512
if [[ $OSTYPE != linux* || $(uname -m) != x86_64 ]]; then
    echo "run: bench-converter needs Debian on x86-64; elsewhere ./run reproduce times the converter" >&2
    exit 1
fi
source "$scripts/sources.bash"

# Debian's FFTW stops at AVX, and FFTW's CMake build has no AVX-512.
wide=$build/fftw-wide
if [[ ! -f $wide/installed/lib/libfftw3f.a ]]; then
    need_group library
    need make
    need_sources fftw3
    echo "Building FFTW with AVX2 and AVX-512, which takes a few minutes once"
    mkdir -p "$wide"
    (cd "$wide" && "$sources/fftw3/configure" -q --enable-single --enable-avx2 --enable-avx512 --with-pic \
        --disable-fortran --disable-doc --disable-dependency-tracking --prefix="$wide/installed" &&
        make -s -j"$CMAKE_BUILD_PARALLEL_LEVEL" install >/dev/null)
fi
build_benchmarks lapse-bench
configure "$build" -DLAPSE_WIDE_FFTW_LIBRARY="$wide/installed/lib/libfftw3f.a"
cmake --build "$build" --target lapse-bench-wide
run_python "$root/Tests/Benchmarks/Reproduction/instruction_sets.py" "$build"/bin/lapse-bench{,-wide}
