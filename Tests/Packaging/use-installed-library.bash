# use-installed-library.bash BUILD_FOLDER [CMAKE_ARGUMENT...]
set -euo pipefail
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

cmake --install "$1" --prefix "$folder/first" --component library
mv "$folder/first" "$folder/moved prefix"
cmake -S "$(dirname "$0")/Consumer" -B "$folder/build" -DCMAKE_PREFIX_PATH="$folder/moved prefix" "${@:2}"
cmake --build "$folder/build"
"$folder/build/consumer"
for header in "$folder/moved prefix"/include/lapse/*.h; do
    echo "#include <lapse/${header##*/}>"
done | c++ -std=c++20 -fsyntax-only -I "$folder/moved prefix/include" -x c++ -
