# test-windows-command.bash LAPSE_EXE TEST_CLI: runs the command's tests on lapse.exe, under Wine.
set -euo pipefail
export LAPSE_COMMAND_FOLDER=$(mktemp -d)
trap 'rm -rf "$LAPSE_COMMAND_FOLDER"' EXIT

# The command goes by the name that it is started under. Wine's own files stay out of the tests' folders.
for name in lapse rubberband; do cp "$1" "$LAPSE_COMMAND_FOLDER/$name.exe"; done
cat >"$LAPSE_COMMAND_FOLDER/lapse" <<'END'
#!/bin/sh
TMPDIR=/tmp WINEDEBUG=-all,err+virtual exec wine "$LAPSE_COMMAND_FOLDER/${0##*/}.exe" "$@"
END
chmod +x "$LAPSE_COMMAND_FOLDER/lapse"
"$2" '~[posix]'
