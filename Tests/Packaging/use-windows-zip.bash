# use-windows-zip.bash ZIP LINUX_LAPSE: unpacks the zip and uses it under Wine, on $DISPLAY.
set -euo pipefail
linux_lapse=$(realpath "$2")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unzip -q "$1" -d "$work"
mv "$work"/lapse-* "$work/Программы"
mkdir "$work/音楽"
cd "$work/音楽"

fail() { echo "FAILED: $*" >&2; exit 1; }
lapse() { wine ../Программы/lapse.exe "$@"; }
ffmpeg() { command ffmpeg -nostdin -v error "$@"; }

# null_db A B: how far their difference lies below A, as ffmpeg decodes them.
null_db() {
    paste <(ffmpeg -i "$1" -f f32le - | od -An -v -f -w4) <(ffmpeg -i "$2" -f f32le - | od -An -v -f -w4) |
        awk 'NF != 2 { uneven = 1 } { signal += $1 ^ 2; error += ($1 - $2) ^ 2 }
             END { print uneven || !signal ? 0 : error ? int(10 * log(signal / error) / log(10)) : 999 }'
}

# nulls WHAT LEAST_DB A B
nulls() {
    local depth
    depth=$(null_db "$3" "$4")
    ((depth >= $2)) || fail "$1 nulls to only $depth dB"
    echo "$1: $( ((depth == 999)) && echo equal || echo "$depth dB")"
}

# refuses CAUSE ARGUMENT...: status 1, a message with the cause, and no file changed or left behind.
refuses() {
    local before message status=0
    before=$(find . -type f -exec cksum {} + | sort)
    message=$(lapse "${@:2}" 2>&1) || status=$?
    [[ $status == 1 && $message == *"$1"* ]] || fail "lapse ${*:2} gave $status: $message"
    [[ $(find . -type f -exec cksum {} + | sort) == "$before" ]] || fail "lapse ${*:2} changed the folder"
}

echo "== Only Windows' own libraries"
system='advapi32|comctl32|comdlg32|dwmapi|dxgi|gdi32|imm32|kernel32|msvcrt|ole32|oleaut32|rpcrt4|shell32|shlwapi'
system+='|user32|version|wininet|winmm|ws2_32|wsock32'
for binary in ../Программы/{lapse.exe,lapse-app.exe,Lapse.vst3/Contents/x86_64-win/Lapse.vst3}; do
    imports=$(x86_64-w64-mingw32-objdump -p "$binary" | sed -n 's/.*DLL Name: //p')
    if grep -ivxE "($system)\.dll" <<<"$imports"; then fail "$binary needs those"; fi
done

echo "== Renders, beside those made on Linux"
"$linux_lapse" demo whole.wav 2>/dev/null
ffmpeg -i whole.wav -t 2 -metadata title=Ёлка ドラム.wav
for extension in wav aiff flac ogg opus mp3; do
    [[ -f ドラム.$extension ]] || ffmpeg -i ドラム.wav ドラム.$extension
    lapse render -q ドラム.$extension "из $extension.wav" --bits float
    "$linux_lapse" render -q ドラム.$extension linux.wav --bits float
    nulls "neutral, from $extension" 60 linux.wav "из $extension.wav"

    lapse render -q ドラム.wav выход.$extension
    ffmpeg -y -i выход.$extension -t 2 back.wav
    nulls "written as $extension" 10 ドラム.wav back.wav
done
[[ $(ffprobe -v error -show_entries format_tags=title -of csv=p=0 выход.mp3) == Ёлка ]] || fail "the title is lost"
ffmpeg -i ドラム.wav ドラム.m4a
refuses FFmpeg render ドラム.m4a out.wav

echo "== Pipes and maps"
printf '0 0\r\n48000 72000\r\n' >карта.txt
lapse render -q ドラム.flac file.wav -t 1.25 -p -2 -M карта.txt
cat ドラム.flac | lapse render -q - - -t 1.25 -p -2 -M карта.txt | cat >piped.wav
nulls "FLAC through pipes" 999 file.wav piped.wav
ffmpeg -i ドラム.wav -f wav - | lapse render -q - - -t 1.25 -p -2 -M карта.txt | cat >piped.wav
nulls "WAV through pipes" 999 file.wav piped.wav
lapse render -q ドラム.wav - >/dev/null || fail "NUL is taken for a terminal"
report=$(lapse render ドラム.wav выход.flac --out-dir папка -j 2 --json -q)
[[ $report == *папка*выход.flac* && -s папка/ドラム.wav && -s папка/выход.flac ]] || fail "the batch gave $report"

echo "== Replacing a file"
echo old >старый.wav
ln старый.wav other-name
lapse render -q ドラム.flac старый.wav -t 1.25 -p -2 -M карта.txt
cmp file.wav старый.wav
[[ $(<other-name) == old ]] || fail "the old file was written over, not replaced"
head -c 30 ドラム.wav >битый.wav
refuses битый.wav render битый.wav старый.wav
refuses "same file" render ドラム.wav ./ドラム.wav
refuses "same file" render ドラム.wav ドラム.WAV
ln ドラム.wav link.wav
refuses "same file" render ドラム.wav link.wav
for redirected in '- link.wav <link.wav' 'link.wav - >>link.wav'; do
    [[ $(wine cmd /c "..\\Программы\\lapse.exe render $redirected" 2>&1) == *"same file"* ]] || fail "$redirected is allowed"
done
[[ -z $(find . -name '.lapse-*') ]] || fail "a temporary file is left"

echo "== The app"
settings=$(echo "${WINEPREFIX:?}"/drive_c/users/*/AppData/Roaming)/Lapse
rm -rf "$settings"
wine ../Программы/lapse-app.exe ドラム.flac 2>/dev/null &
# The app notes a clip among its recent ones once it has loaded it.
recent() { grep -rqs --binary-files=text -e "ドラム.flac" -e 'u30c9.u30e9.u30e0.flac' "$settings"; }
window=$(timeout 60 xdotool search --sync --onlyvisible --name '^Lapse$' | head -1) || fail "the app opened no window"
for _ in {1..60}; do recent || sleep 0.5; done
recent || fail "the app did not open its clip"
screen() { ffmpeg -f x11grab -draw_mouse 0 -i "$DISPLAY" -frames:v 1 -f md5 -; }
sleep 2
before=$(screen)
xdotool mousemove --window "$window" 218 27 click 1 # Input
for _ in {1..20}; do [[ $(screen) != "$before" ]] || sleep 0.5; done
[[ $(screen) != "$before" ]] || fail "the app does not repaint"
wine taskkill /f /im lapse-app.exe >/dev/null
echo "The app opens its window and a clip, and shows a click"
