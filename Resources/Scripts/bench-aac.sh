# Time AAC from bitstream to spectra, on the MUSIC given or a stock song
if (($# == 0)); then
    need_recordings
    set -- "$songs/armygeddon/song.ogg"
elif (($# != 1)); then
    echo "Usage: ./run bench-aac [MUSIC]; for the paper's Table II, ./run reproduce [--speech FILE]" >&2
    exit 2
fi
build_benchmarks lapse-aac-bench
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

ffmpeg -v error -i "file:$1" -map 0:a:0 -t 60 -c:a aac -aac_pns 0 -ac 2 -b:a 192k "$folder/music.aac"
printf '## Bitstream to spectra: stereo at 192 kbit/s\n\n'
"$build/bin/lapse-aac-bench" "$folder/music.aac"
