# use-bare-system.bash TARBALL_FOLDER BUILD_FOLDER: plays clips in the unpacked tarball's plugins, and renders
# with its command, where the only libraries are those that any desktop has.
set -euo pipefail
tarball=$1 build=$2
fail() { echo "$*" >&2; exit 1; }

allowed='ld-linux.*|lib(c|m|dl|rt|pthread|stdc\+\+|gcc_s|z|X11|freetype|asound)\.so\.[0-9]+'
for binary in "$tarball"/bin/* "$tarball"/lib/vst3/*/Contents/*/*.so "$tarball"/lib/lv2/*/*.so; do
    needed=$(objdump -p "$binary" | awk '$1 == "NEEDED" { print $2 }')
    if grep -vxE "$allowed" <<<"$needed"; then fail "$binary needs those"; fi
done

# An empty folder hides the system's libraries. The allowed ones are put back, with what they need themselves.
libraries=/usr/lib/$(c++ -print-multiarch)
bare=(bwrap --ro-bind / / --dev /dev --proc /proc --bind /tmp /tmp --tmpfs "$libraries")
allowed_files=$(find "$libraries" -maxdepth 1 -regextype egrep -regex ".*/($allowed)")
for name in $({ echo "$allowed_files"; ldd $allowed_files | awk '$2 == "=>" { print $3 }'; } | sed 's|.*/||' | sort -u); do
    bare+=(--ro-bind "$libraries/$name" "$libraries/$name")
done
if "${bare[@]}" /usr/bin/flac --version 2>/dev/null; then fail "libFLAC is still there"; fi

# The tests' host finds the tarball's bundles in place of the build's.
"${bare[@]}" --ro-bind "$tarball"/lib/vst3/Lapse.vst3 "$build/plugins/Lapse.vst3" \
    --ro-bind "$tarball"/lib/lv2/Lapse.lv2 "$build/plugins/Lapse.lv2" "$build/bin/test-host" '*clip*'

work=$(mktemp -d /tmp/lapse-XXXXXX)
trap 'rm -rf "$work"' EXIT
"${bare[@]}" "$tarball/bin/lapse" demo "$work/loop.flac"
"${bare[@]}" "$tarball/bin/lapse" render "$work/loop.flac" "$work/slow.opus" --time 1.5
ffmpeg -nostdin -v error -i "$work/loop.flac" -t 1 "$work/loop.mka"
if message=$("${bare[@]}" --setenv PATH /none "$tarball/bin/lapse" render "$work/loop.mka" "$work/out.wav" 2>&1); then
    fail "Matroska was read without FFmpeg"
fi
[[ $message == *FFmpeg* ]] || fail "the message does not name the missing program: $message"
echo "$message"
