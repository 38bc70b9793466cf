# make-page.bash LAPSE FOLDER: renders FOLDER/loop.wav in several ways, and writes index.html, which plays them.
set -eo pipefail
here=$(cd "$(dirname "$0")" && pwd)
lapse=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
cd "$2"

# shade DARK FULL: one of red, green and blue, from the editor's background through an accent to white.
shade() { echo "'if(lt(val, 204), $1 + ($2 - $1) * pow(val / 204, 2), $2 + (255 - $2) * (val - 204) / 51)'"; }
amber="r=$(shade 16 255):g=$(shade 18 180):b=$(shade 24 84)"
teal="r=$(shade 16 95):g=$(shade 18 212):b=$(shade 24 196)"

# draw NAME COLOURS makes NAME.png, from 50 Hz to 8 kHz on the log scale that page.css labels. A column is a hop
# of 256 samples, and the first three come before the middle of the window reaches the sound.
# showspectrumpic would be simpler, but cuts its window down to the width of a column.
draw() {
    local seconds columns
    seconds=$(ffprobe -v error -show_entries format=duration -of csv=p=0 "$1.wav")
    columns=$((${seconds%.*} * 16000 / 256))
    ffmpeg -nostdin -v error -y -i "$1.wav" -frames:v 1 -lavfi "
        aformat=sample_fmts=fltp:sample_rates=16000:channel_layouts=mono, treble=g=12:f=1500, apad=pad_len=2048,
        showspectrum=s=$((columns + 3))x1024:overlap=0.875:slide=fullframe:scale=log:saturation=0,
        format=gray, crop=$columns:ih:3:0, geq='clip((p(X, H - 1 - H * pow(160, -Y / H)) - 60) * 1.45, 0, 255)',
        scale=iw:384, format=gbrp, lutrgb=$2" "$1.png"
}

# card NAME COLOUR TITLE TEXT COMMAND_WORD...
card() {
    local picture= words
    words=$(printf ' <span>%s</span>' "${@:5}") # a line must not break after a flag's dashes
    if command -v ffmpeg >/dev/null; then
        draw "$1" "${!2}"
        picture="<img src=\"$1.png\" alt=\"Spectrogram of $1.wav\">"
    fi
    cat <<HTML
<article class="$2" id="$1">
  <div class="title"><button type="button" aria-label="Play $3"></button><div><h3>$3</h3><p>$4</p></div><time></time></div>
  <div class="picture">
    $picture<i aria-hidden="true">100 Hz</i><i aria-hidden="true">1 kHz</i><i aria-hidden="true">5 kHz</i>
    <input type="range" value="0" step="any" aria-label="Place in $3">
  </div>
  <audio src="$1.wav" preload="metadata"></audio>
  <code>${words# }</code>
</article>
HTML
}

# render NAME COLOUR TITLE TEXT FLAG... In TEXT, @snr stands for what the render measures.
render() {
    local words=(render loop.wav "$1.wav" "${@:5}") report snr
    report=$("$lapse" "${words[@]}" --quiet --json)
    snr=$(sed -n 's/.*"snr_db": *\([-0-9.]*\).*/\1/p' <<<"$report")
    card "$1" "$2" "$3" "${4/@snr/$snr}" lapse "${words[@]}"
}

command -v ffmpeg >/dev/null || echo "Without ffmpeg, the page has no spectrograms" >&2
time_and_pitch=$(
    set -e
    card loop amber Original "Four bars of drums, bass and chords" lapse demo loop.wav
    render slowed amber Slowed "Half as long again, in the same key" --time 1.5
    render dropped amber Dropped "A fourth down, at the same tempo" --pitch -5
    render harmonised amber Harmonised "A fifth above on the left, an octave on the right" \
        --level -3 --voice 7:-6:-50 --voice 12:-9:50
)
taps=$(
    set -e
    render taps-1 teal "1 tap" "SNR @snr dB" --taps 1
    render taps-5 teal "5 taps" "SNR @snr dB" --taps 5
    render taps-32 teal "32 taps" "SNR @snr dB, the default" --taps 32
)

while IFS= read -r line; do
    case $line in
    @time-and-pitch) echo "$time_and_pitch" ;;
    @taps) echo "$taps" ;;
    '@include '*) cat "$here/${line#* }" ;;
    *) echo "$line" ;;
    esac
done <"$here/page.html" >index.html
