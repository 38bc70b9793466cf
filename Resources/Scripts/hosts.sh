# Play a tone through the pedal in each LV2 host that can be scripted, and measure its pitch; TEXT picks hosts
need ffmpeg lilv-utils lv2file jalv jackd2 pipewire-bin ardour sox python3
build_targets LapsePedal LapsePlugin_LV2

# With a home of their own, the hosts and their servers leave the user's alone.
home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
mkdir "$home/.lv2"
cp -a "$build"/plugins/Lapse{,Pedal}.lv2 "$home/.lv2"
env -i PATH="$PATH" HOME="$home" XDG_RUNTIME_DIR="$home" DISPLAY=none LV2_PATH="$home/.lv2:/usr/lib/lv2" \
    /usr/bin/python3 -B "$root/Tests/Host/hosts.py" "$@"
