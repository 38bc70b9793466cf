#!/usr/bin/env bash
# Runs a command on a virtual display of its own. Unlike xvfb-run, any number can start at once.
set -euo pipefail
exec 3< <(exec Xvfb -displayfd 1 -nolisten tcp -noreset -screen 0 2400x1600x24 2>/dev/null)
server=$!
trap 'kill $server' EXIT
read -r number <&3 || { echo "with-display.sh: Xvfb did not start" >&2; exit 1; }
export DISPLAY=:$number
# JUCE's windows take it that a window manager has made these atoms.
for atom in WM_{PROTOCOLS,STATE,CHANGE_STATE,TAKE_FOCUS} _NET_WM_{PING,STATE,WINDOW_TYPE} _NET_FRAME_EXTENTS; do
    xprop -root -f "$atom" 32a -set "$atom" WM_DELETE_WINDOW
done
"$@"
