# Cross-compile the library and the pedal for 64-bit ARM and run their tests under qemu; arguments go to ctest
source "$scripts/ports.bash"
need_group library
need g++-aarch64-linux-gnu qemu-user catch2 lv2-dev codec2-examples
folder=$build/arm

cross_configure "$folder" Arm64 -DLAPSE_BUILD_{CLI,PLUGIN}=OFF
cmake --build "$folder"
run_tests "$folder" "$@"
