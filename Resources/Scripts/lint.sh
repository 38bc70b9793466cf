# Check all our C and C++ with clang-format and clang-tidy
need clang-format clang-tidy python3
find "$root/Source" "$root/Tests" "$root/docs/examples" \( -name '*.cpp' -o -name '*.c' -o -name '*.h' \) -print0 |
    xargs -0 clang-format --dry-run --Werror
build_targets # clang-tidy reads generated headers
python3 "$scripts/tidy.py" "$build" "$@"
