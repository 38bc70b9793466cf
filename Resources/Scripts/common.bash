# What the verbs share. ./run sets $root, $build and $scripts.

# Lets ccache share objects between copies of the checkout.
export CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1

# AAC input relies on the GNU linker.
with_aac=-DLAPSE_WITH_AAC=$([[ $OSTYPE == linux* ]] && echo ON || echo OFF)

# need PACKAGE... installs the Debian packages that are missing.
need() {
    if ! command -v dpkg-query >/dev/null; then
        echo "run: not a Debian system; assuming the equivalents of these are installed: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing ${missing[*]}"
    "${as_root[@]}" apt-get -qq -o DPkg::Lock::Timeout=600 update
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600 \
        install -y --no-install-recommends "${missing[@]}" >/dev/null
}

# need_group NAME... installs the packages listed in Resources/Packages/NAME.txt.
need_group() {
    local group packages=()
    for group in "$@"; do
        packages+=($(sed 's/#.*//' "$root/Resources/Packages/$group.txt"))
    done
    need "${packages[@]}"
}

# configure FOLDER [CMAKE_ARGUMENT...]
configure() {
    local folder=$1 generator=(-G Ninja)
    shift
    [[ ! -f $folder/CMakeCache.txt ]] || generator=()
    cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING "$@"
}

# Builds build/bin/lapse without waiting for JUCE.
build_renderer() {
    need_group library formats renderer
    local parts=()
    [[ -f $build/CMakeCache.txt ]] ||
        parts=(-DLAPSE_BUILD_PLUGIN=OFF -DLAPSE_BUILD_TESTS=OFF -DLAPSE_BUILD_BENCHMARKS=OFF)
    configure "$build" -DLAPSE_BUILD_CLI=ON "$with_aac" "${parts[@]}"
    cmake --build "$build" --target lapse
}

configure_everything() {
    need_group library formats renderer plugin tests
    configure "$build" -DLAPSE_BUILD_{CLI,PLUGIN,TESTS,BENCHMARKS}=ON "$with_aac"
}

# build_targets [TARGET...] builds those targets, or all.
build_targets() {
    configure_everything
    cmake --build "$build" --parallel "$(getconf _NPROCESSORS_ONLN)" --target "${@:-all}"
}

# build_benchmarks TARGET... builds those targets, without waiting for JUCE.
build_benchmarks() {
    need_group library formats renderer tests
    local parts=()
    [[ -f $build/CMakeCache.txt ]] || parts=(-DLAPSE_BUILD_{PLUGIN,TESTS}=OFF)
    configure "$build" -DLAPSE_BUILD_{CLI,BENCHMARKS}=ON "$with_aac" "${parts[@]}"
    cmake --build "$build" --target "$@"
}

# Debian's packages are for its own Python, which need not be the first on the path.
run_python() {
    local python=python3
    ! command -v dpkg-query >/dev/null || python=/usr/bin/python3
    "$python" -B "$@"
}

# Recordings that Debian packages, none of which the vocoder was tuned on.
need_recordings() {
    need fretsonfire-songs-muldjord codec2-examples
    songs=/usr/share/games/fretsonfire/data/songs/muldjord
    speech=/usr/share/codec2/raw/speech_orig_16k.wav
}
