# Cross-compile the kernels' tests for 64-bit ARM and run them under qemu
need g++-aarch64-linux-gnu qemu-user libxsimd-dev catch2 ccache
folder=$build/arm
mkdir -p "$folder"

# These need no FFTW, of which Debian has no cross package.
kernels=(Source/Transform/TransformKernels.cpp Source/Conversion/FirKernels.cpp)
others=(Source/Transform/InstructionSet.cpp Source/Conversion/FirDesign.cpp Tests/Support/Main.cpp
        Tests/Transform/TransformKernelTests.cpp Tests/Conversion/FirKernelTests.cpp)
objects=()
compile() {
    objects+=("$folder/$(basename "$1" .cpp).o")
    echo "Compiling $1"
    ccache aarch64-linux-gnu-g++ -std=c++20 -Wall -Wextra -Werror -Wno-psabi -I"$root/Source" -I"$root/Tests" \
        "${@:2}" -c "$root/$1" -o "${objects[-1]}"
}
for source in "${kernels[@]}"; do compile "$source" -O3 -DLAPSE_INSTRUCTION_SET=baseline; done
for source in "${others[@]}"; do compile "$source" -O1; done
aarch64-linux-gnu-g++ -static "${objects[@]}" -o "$folder/test-kernels"
qemu-aarch64 "$folder/test-kernels" "$@"
