# Build everything with clang and libc++, as a Mac does, and run every test; arguments go to ctest
source "$scripts/ports.bash"
need_group library formats renderer plugin tests
need clang-19 libc++-19-dev libc++abi-19-dev
folder=$build/clang
export CC=clang-19 CXX=clang++-19 CXXFLAGS=-stdlib=libc++

# Debian's TagLib and Google Benchmark are built for libstdc++.
build_debian_codecs "$folder/codecs"
configure "$folder" -DLAPSE_STATIC_CODECS="$folder/codecs/installed" -DLAPSE_BUILD_BENCHMARKS=OFF "$with_aac"
cmake --build "$folder"
run_tests "$folder" "$@"
