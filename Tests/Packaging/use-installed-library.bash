# use-installed-library.bash BUILD_FOLDER [CMAKE_ARGUMENT...]
set -euo pipefail
here=$(dirname "$0")
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

cmake --install "$1" --prefix "$folder/first" --component library
mv "$folder/first" "$folder/moved prefix"
for project in "$here/Consumer" "$here/../../docs/examples"; do
    cmake -S "$project" -B "$folder/${project##*/}" -DCMAKE_PREFIX_PATH="$folder/moved prefix" \
        --no-warn-unused-cli "${@:2}"
    cmake --build "$folder/${project##*/}"
done
"$folder/Consumer/consumer"
python3 -B "$here/examples.py" "$folder/examples"
for header in "$folder/moved prefix"/include/lapse/*.h; do
    echo "#include <lapse/${header##*/}>"
done | c++ -std=c++20 -fsyntax-only -I "$folder/moved prefix/include" -x c++ -
