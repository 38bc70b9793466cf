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

echo "The example in C, built as its comment says"
"${compile[@]}" "$here/../../../docs/examples/stretch.c" $(pkg-config --cflags --libs lapse) -o stretch
python3 -B "$here/../examples.py" . Stretch

# Python cannot load a library that needs a sanitizer's runtime.
[[ $flags == *-fsanitize* ]] || python3 -B "$here/consumer.py" "$LD_LIBRARY_PATH/liblapse.so.1"
