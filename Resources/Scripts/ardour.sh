# Have Ardour scan the VST3, then play a tone through the VST3 and the LV2 and check its pitch
need ardour sox
build_targets LapsePlugin_VST3 LapsePlugin_LV2

# A home of its own keeps Ardour out of the user's settings and plugins.
home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
in_home() { env -u XDG_CONFIG_HOME -u XDG_CACHE_HOME -u LV2_PATH -u VST3_PATH HOME="$home" "$@"; }
mkdir "$home/.vst3" "$home/.lv2"
cp -a "$build/plugins/Lapse.vst3" "$home/.vst3"
cp -a "$build/plugins/Lapse.lv2" "$home/.lv2"
# Ardour trusts a scan only if it is from a later second than the plugin.
find "$home/.vst3" -exec touch -d '1 minute ago' {} +

scanner=$(ls /usr/lib/ardour*/ardour-vst3-scanner | tail -1)
lua=$(basename "$(dirname "$scanner")")-lua
in_home LD_LIBRARY_PATH="$(dirname "$scanner")" "$scanner" -f "$home/.vst3/Lapse.vst3" 2>&1 | grep 'Found Plugin: Lapse'

hertz() { sox "$1" -n remix 1 trim 1 1 stat 2>&1 | awk '/Rough +frequency/ { print $3 }'; }
for format in VST3 LV2; do
    in_home timeout 120 "$lua" "$root/Tests/Host/ardour.lua" "$home" $format >"$home/log" 2>&1 ||
        [[ -s $home/$format.wav ]] || # Ardour 7.3 sometimes aborts after an export, even with no plugin
        { cat "$home/log" >&2; exit 1; }
    grep "^$format:" "$home/log"
    in=$(hertz "$home/session-$format"/interchange/*/audiofiles/*.wav)
    out=$(hertz "$home/$format.wav")
    echo "$format: $in Hz in, $out Hz out"
    ((in > 100 && 200 * out > 99 * in && 200 * out < 101 * in)) || { echo "run: that is not an octave down" >&2; exit 1; }
done
