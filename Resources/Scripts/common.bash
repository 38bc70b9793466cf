# What the verbs share. ./run sets $root, $build and $scripts.

# Lets ccache share objects between copies of the checkout.
export CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1

export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# A Mac has none of the libraries, and Homebrew's run only on the macOS that they were built for.
pinned=${LAPSE_PINNED:-$([[ $OSTYPE == darwin* ]] && echo ON || echo OFF)}

# AAC input relies on the GNU linker.
with_aac=-DLAPSE_WITH_AAC=$([[ $OSTYPE == linux* && $pinned != ON ]] && echo ON || echo OFF)

# need PACKAGE... installs the Debian packages that are missing.
need() {
    [[ $OSTYPE != darwin* ]] || return 0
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

# build_codecs FOLDER [CMAKE_ARGUMENT...] builds the audio libraries as archives, into FOLDER/installed.
build_codecs() {
    cmake -S "$root/Resources/Dependencies" -B "$1" -G Ninja --log-level=WARNING \
        -DCMAKE_INSTALL_PREFIX="$1/installed" "${@:2}"
    cmake --build "$1" --parallel 1 # each library's own build is parallel
}

# configure FOLDER [CMAKE_ARGUMENT...]
configure() {
    local folder=$1 settings=()
    shift
    [[ -f $folder/CMakeCache.txt ]] || settings=(-G Ninja)
    # A later compiler's new warnings should not stop a user's build.
    [[ $OSTYPE != darwin* ]] || settings+=(-DLAPSE_WARNINGS_AS_ERRORS=OFF)
    if [[ $pinned == ON ]]; then
        build_codecs "$folder/codecs"
        settings+=(-DLAPSE_PINNED=ON -DLAPSE_STATIC_CODECS="$folder/codecs/installed")
    fi
    cmake -S "$root" -B "$folder" "${settings[@]}" --log-level=WARNING "$@"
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
    cmake --build "$build" --target "${@:-all}"
}

# run_tests FOLDER [CTEST_ARGUMENT...]
run_tests() {
    ctest --test-dir "$1" --parallel "$CMAKE_BUILD_PARALLEL_LEVEL" --output-on-failure --no-tests=error "${@:2}"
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
    stock_recordings=("$songs"/{armygeddon,chaos_god}/{guitar,song}.ogg "$speech")
}
