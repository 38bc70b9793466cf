# Use the .deb, the tarball, ./run install and FetchContent as others would, with build/ moved away
need ardour bubblewrap sox xdotool desktop-file-utils
"$root/run" package
work=$(mktemp -d)
hidden=$root/.build-moved-away
trap '[[ ! -d $hidden ]] || mv "$hidden" "$build"; rm -rf "$work"' EXIT

mkdir "$work"/{home,tarball}
# ccache keeps its own folder, which it would otherwise look for in the new home.
CCACHE_DIR=$(ccache -k cache_dir) HOME=$work/home "$root/run" install
dpkg-deb --extract "$build"/packages/*.deb "$work/deb"
tar -xf "$build"/packages/*.tar.gz -C "$work/tarball" --strip-components=1
apt-get --simulate install "$build"/packages/*.deb >/dev/null
echo "== The tarball, without the system's other libraries"
cmake --build "$build-portable" --target test-host
bash "$root/Tests/Packaging/use-bare-system.bash" "$work/tarball" "$build-portable"
mv "$build" "$hidden"

# use_consumer NAME CMAKE_ARGUMENT...
use_consumer() {
    cmake -S "$root/Tests/Packaging/Consumer" -B "$work/consumer-$1" -G Ninja -DCMAKE_BUILD_TYPE=Release \
        -DCMAKE_DISABLE_FIND_PACKAGE_JUCE=ON --no-warn-unused-cli "${@:2}" >/dev/null
    cmake --build "$work/consumer-$1" >/dev/null
    "$work/consumer-$1/consumer"
}

# check NAME PREFIX VST3_FOLDER LV2_FOLDER
check() {
    echo "== $1"
    mkdir "$work/use-$1"
    cd "$work/use-$1"
    "$2/bin/lapse" demo loop.flac
    "$2/bin/lapse" render loop.flac slow.wav --time 1.5 --pitch -2
    test "$(soxi -s slow.wav)" = 720000
    desktop-file-validate "$2/share/applications/lapse.desktop"
    bash "$root/Tests/Editor/with-display.sh" bash "$root/Tests/Packaging/play-in-app.bash" "$2/bin/lapse-app"
    use_consumer "$1" -DCMAKE_PREFIX_PATH="$2"

    LV2_PATH=$4 ffmpeg -v error -i loop.flac -af 'lv2=p=https\\://lapse.invalid/plugins/pedal-stereo' pedal.wav
    test "$(soxi -s pedal.wav)" = 480000

    # The Ardour verb, pointed at these bundles in place of freshly built ones.
    mkdir plugins
    cp -a "$3/Lapse.vst3" "$4/Lapse.lv2" plugins
    (build=$PWD; build_targets() { :; }; source "$scripts/ardour.sh" tone)
}

check deb "$work/deb/usr" "$work"/deb/usr/lib/{vst3,lv2}
check tarball "$work/tarball" "$work"/tarball/lib/{vst3,lv2}
check install "$work/home/.local" "$work"/home/.{vst3,lv2}

echo "== FetchContent, of the last commit"
use_consumer fetched -DLAPSE_GIT="file://$root" -DLAPSE_GIT_TAG="$(git -C "$root" rev-parse HEAD)"
