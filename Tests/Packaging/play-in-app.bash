# play-in-app.bash APP: starts the app on $DISPLAY, presses the space bar and waits for sound.
set -euo pipefail
export HOME=$PWD/app-home XDG_CONFIG_HOME=$PWD/app-home/.config
mkdir "$HOME"

# The only sound card is one that keeps what it is sent, without the silence.
export ALSA_CONFIG_PATH=$HOME/alsa.conf JACK_DEFAULT_SERVER=lapse-check-$$ JACK_NO_START_SERVER=1
cat >"$ALSA_CONFIG_PATH" <<EOF
pcm.default { type file; slave.pcm { type null }; file "|tr -d '\\\\000' >>'$HOME/sound'" }
EOF
: >"$HOME/sound"

"$1" 2>"$HOME/log" &
app=$!
trap 'kill $app' EXIT
window=$(timeout 30 xdotool search --sync --onlyvisible --name '^Lapse$')
sleep 2 # for the loop to load
[[ ! -s $HOME/sound ]] || { echo "The app made sound before Play" >&2; exit 1; }
xdotool windowfocus --sync "$window" sleep 0.5 key space
for _ in {1..100}; do
    if (($(wc -c <"$HOME/sound") > 1000000)); then
        echo "The app plays its loop"
        exit
    fi
    sleep 0.1
done
echo "The app made no sound" >&2
exit 1
