# use-installed-c-library.bash BUILD_FOLDER C_COMPILER [COMPILER_FLAGS]
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
flags=${3-}
flags=${flags/-stdlib=libc++} # a C program is to get that from lapse.pc
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

cmake --install "$1" --prefix "$folder/first" --component library
cd "$folder"
mv first moved
export PKG_CONFIG_PATH=$(dirname "$(find "$folder" -name lapse.pc)")
export LD_LIBRARY_PATH=$(pkg-config --variable=libdir lapse)
compile=("$2" -std=c99 -pedantic -Wall -Wextra -Wconversion -Wstrict-prototypes -Werror $flags)

echo "The library exports the header's functions, and nothing else"
diff <(grep -o 'lapse_[a-z_]*(' moved/include/lapse/lapse.h | tr -d '(' | sort) \
    <(nm -D --defined-only "$LD_LIBRARY_PATH/liblapse.so" | awk '{print $3}' | sort)

echo "A C program, with the shared library and with the static one"
"${compile[@]}" "$here/consumer.c" $(pkg-config --cflags --libs lapse) -lm -o shared
readelf -d shared | grep -F '[liblapse.so.1]'
./shared "$(pkg-config --modversion lapse)"
"${compile[@]}" "$here/consumer.c" $(pkg-config --cflags --libs --static lapse | sed 's/-llapse/-l:liblapse.a/') -o static
./static "$(pkg-config --modversion lapse)"

echo "The manual's example"
sed -n '/^```c$/,/^```$/{/^```/!p}' "$here/../../../docs/library.md" >example.c
"${compile[@]}" example.c $(pkg-config --cflags --libs lapse) -o example
bytes=$(head -c $((4 * 48000)) /dev/zero | ./example | wc -c)
((bytes == 4 * 60000)) || { echo "48000 samples at speed 0.8 gave $bytes bytes" && exit 1; }

# Python cannot load a library that needs a sanitizer's runtime.
[[ $flags == *-fsanitize* ]] || python3 -B "$here/consumer.py" "$LD_LIBRARY_PATH/liblapse.so.1"
