#!/usr/bin/env bash
# check-signals.sh APP: each signal ends the app by its own way out, where it saves and cancels an export.
set -euo pipefail
home=$(mktemp -d)
trap 'kill -KILL $(jobs -p) 2>/dev/null || true; rm -rf "$home"' EXIT
# No sound card and no server is touched.
export XDG_CONFIG_HOME=$home ALSA_CONFIG_PATH=/dev/null JACK_DEFAULT_SERVER=lapse-none-$$
pitch=0
for signal in TERM INT HUP; do
    pitch=$((pitch + 1))
    printf 'Lapse state 2\npitch=%s\nend\n' $pitch > "$home/up.lapsepreset"
    env --default-signal "$1" "$home/up.lapsepreset" &
    # It is running once it has saved the preset's pitch. The limit only turns a hang into a failure.
    timeout 120 sh -c "until grep -qs ';pitch=$pitch' '$home/Lapse/Lapse.settings'; do sleep 0.1; done"
    kill -$signal $!
    wait $! || { echo "SIG$signal ended the app with status $?" >&2; exit 1; }
done
