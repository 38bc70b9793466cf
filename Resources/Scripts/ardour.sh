# Export through the VST3 and the LV2 in Ardour and measure pitch and timing; TEXT picks scenes
need ardour sox python3
build_targets LapsePlugin_VST3 LapsePlugin_LV2

# A home of its own keeps Ardour out of the user's settings and plugins.
home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
# With no display named, JUCE would connect to :0, and end the process if that server stopped.
in_home() { env -u XDG_CONFIG_HOME -u XDG_CACHE_HOME -u LV2_PATH -u VST3_PATH DISPLAY=none HOME="$home" "$@"; }
mkdir "$home/.vst3" "$home/.lv2"
cp -a "$build/plugins/Lapse.vst3" "$home/.vst3"
cp -a "$build/plugins/Lapse.lv2" "$home/.lv2"
# Ardour trusts a scan only if it is from a later second than the plugin.
find "$home/.vst3" -exec touch -d '1 minute ago' {} +

scanner=$(ls /usr/lib/ardour*/ardour-vst3-scanner | tail -1)
lua=$(basename "$(dirname "$scanner")")-lua
in_home LD_LIBRARY_PATH="$(dirname "$scanner")" "$scanner" -f "$home/.vst3/Lapse.vst3" 2>&1 | grep 'Found Plugin: Lapse'

in_home /usr/bin/python3 -B "$root/Tests/Host/ardour.py" "$lua" "$@"
