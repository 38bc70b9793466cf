# Time AAC from bitstream to spectra on MUSIC, and redo the paper's Table II on SPEECH
if (($# == 0)); then
    need_recordings
    set -- "$songs/armygeddon/song.ogg" "$speech"
elif (($# != 2)); then
    echo "Usage: ./run bench-aac [MUSIC SPEECH]" >&2
    exit 2
fi
build_benchmarks lapse-aac-bench
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# encode FILE NAME FFMPEG_ARGUMENT...
encode() { ffmpeg -v error -i "file:$1" -map 0:a:0 -t 60 -c:a aac -aac_pns 0 "${@:3}" "$folder/$2.aac"; }
encode "$1" music -ac 2 -b:a 192k
encode "$2" speech -ac 1 -ar 16000 -b:a 32k

printf '## Bitstream to spectra: stereo at 192 kbit/s\n\n'
"$build/bin/lapse-aac-bench" speed "$folder/music.aac"
printf '\n## Table II: SNR in dB, 16 kHz mono at 32 kbit/s\n\n'
"$build/bin/lapse-aac-bench" table "$folder/speech.aac"
