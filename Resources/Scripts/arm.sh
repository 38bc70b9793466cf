# Cross-compile the library for 64-bit ARM and run its tests under qemu; arguments go to ctest
source "$scripts/ports.bash"
need_group library
need g++-aarch64-linux-gnu qemu-user catch2 codec2-examples
folder=$build/arm

cross_configure "$folder" Arm64 -DLAPSE_BUILD_{CLI,PLUGIN}=OFF
cmake --build "$folder"
run_tests "$folder" "$@"
