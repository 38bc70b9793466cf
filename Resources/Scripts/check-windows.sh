# Make the Windows zip, and run it and the tests under Wine
source "$scripts/ports.bash"
need_group tests
need wine wine64 unzip xdotool
folder=$build/windows
export WINEPREFIX=$folder/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' LC_ALL=C.UTF-8

build_targets lapse test-cli
"$root/run" windows -DLAPSE_BUILD_TESTS=ON
bash "$root/Tests/Editor/with-display.sh" bash -euc '
    trap "wineserver --kill" EXIT
    mkdir -p "$WINEPREFIX"
    wineserver --persistent
    wineboot --init 2>/dev/null
    cmake --build "$2" --target test-{transform,conversion,vocoder,engine,realtime,host}
    bash "$1/Tests/Packaging/use-windows-zip.bash" "$2"/../packages/lapse-*-windows-x86_64.zip "$2/../bin/lapse"
    echo "== test-cli, on lapse.exe"
    bash "$1/Tests/Packaging/test-windows-command.bash" "$2/bin/lapse.exe" "$2/../bin/test-cli"
    for part in transform conversion vocoder engine realtime host; do
        echo "== test-$part"
        wine "$2/bin/test-$part.exe"
    done' - "$root" "$folder"
