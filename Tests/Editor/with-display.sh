#!/usr/bin/env bash
# Runs a command on a virtual display of its own. Unlike xvfb-run, any number can start at once.
set -euo pipefail
exec 3< <(exec Xvfb -displayfd 1 -nolisten tcp -noreset -screen 0 2400x1600x24 2>/dev/null)
server=$!
trap 'kill $server' EXIT
read -r number <&3 || { echo "with-display.sh: Xvfb did not start" >&2; exit 1; }
DISPLAY=:$number "$@"
