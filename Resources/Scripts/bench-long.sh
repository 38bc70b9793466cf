# Time renders of 6 and 60 minutes and check their memory; arguments go to lapse render
need time sox
build_renderer
(($#)) || set -- --time 1.25 --pitch -2
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
lapse=$build/bin/lapse

"$lapse" demo "$folder/loop.wav" 2>/dev/null
for minutes in 6 60; do
    sox "$folder/loop.wav" -b 16 "$folder/in.wav" repeat $((minutes * 6 - 1))
    command time -a -o "$folder/times" -f "$minutes %U %S %M" \
        "$lapse" render "$folder/in.wav" "$folder/out.wav" --quiet "$@"
done

awk '
    BEGIN { print "minutes  cpu_seconds  times_real_time  peak_mb" }
    {
        speed[NR] = 60 * $1 / ($2 + $3)
        megabytes = $4 / 1024
        printf "%7d %12.2f %16.0f %8.1f\n", $1, $2 + $3, speed[NR], megabytes
        if (megabytes >= 64) fault = "memory is over 64 MB"
    }
    END {
        if (speed[2] < speed[1] / 1.5) fault = "time grows faster than length"
        if (fault) { print "FAILED: " fault; exit 1 }
    }' "$folder/times"
