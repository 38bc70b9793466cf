# Open three hours of each format in the plugin: time to the first sound, jumps, gaps and memory; needs 8 GB of disk
need ffmpeg
build_targets lapse-clip-bench
folder=$(mktemp -d -p "$build")
trap 'rm -rf "$folder"' EXIT
cd "$folder"
(($#)) || set -- wav flac mp3 m4a opus

# One minute is encoded, and its packets are repeated. FLAC numbers its frames, so it is encoded whole.
noise=anoisesrc=d=60:c=pink:r=44100:a=0.3
ffmpeg -v error -f lavfi -i $noise:seed=1 -f lavfi -i $noise:seed=2 -filter_complex amerge source.wav
echo "file       place_s first_sound_s early_jump_s decoded_s late_jump_s gap_ms peak_mb"
status=0
for format; do
    ffmpeg -v error -i source.wav -b:a 192k "minute.$format"
    coding=(-c copy)
    [[ $format != flac ]] || coding=(-compression_level 0)
    ffmpeg -v error -stream_loop 179 -i "minute.$format" "${coding[@]}" "long.$format"
    for place in 0 10000; do
        sync "long.$format"
        dd if="long.$format" iflag=nocache count=0 status=none 2>/dev/null || true # so that it comes from the disk
        XDG_CACHE_HOME=$folder "$build/bin/lapse-clip-bench" "long.$format" $place || status=1
    done
    rm "long.$format"
done
((status == 0)) || echo "FAILED: a first sound after 2 s, a gap, or over 300 MB"
exit $status
