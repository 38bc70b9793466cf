# Fuzz the readers of maps, file headers, plugin state and the list of songs for SECONDS each (default 60)
seconds=${1:-60}
if [[ ! $seconds =~ ^[1-9][0-9]*$ ]]; then
    echo "Usage: ./run fuzz [SECONDS]" >&2
    exit 2
fi
need_group library formats
need clang libclang-rt-dev
cd "$root"

# fuzz NAME SOURCE... The corpus, and any input that fails, stay in build/fuzz/NAME.
fuzz() {
    local name=$1 folder=$build/fuzz/$1 includes=(Source Source/*/include)
    shift
    mkdir -p "$folder/corpus"
    clang++ -std=c++20 -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
        -D_GLIBCXX_ASSERTIONS "${includes[@]/#/-I}" "$@" -o "$folder/fuzzer"
    if ! "$folder/fuzzer" "$folder/corpus" -dict=Tests/Cli/fuzz.dict -max_total_time="$seconds" -timeout=10 \
        -artifact_prefix="$folder/" 2>"$folder/log"; then
        grep -v '^#' "$folder/log" | tail -n 60 >&2
        exit 1
    fi
    echo "$name: nothing found. $(tail -n 1 "$folder/log")"
}

fuzz map Tests/Cli/MapFuzzer.cpp Source/Cli/MapFile.cpp Source/Formats/System/Text.cpp
fuzz header Tests/Formats/HeaderFuzzer.cpp Source/Formats/Metadata/*.cpp Source/Formats/Aac/AdtsReader.cpp \
    Source/Formats/Audio/{WavHeader,ChannelLayout,OggLinks}.cpp Source/Formats/System/{File,Interrupt,Text}.cpp \
    Source/Formats/Ffmpeg/Mp4Track.cpp \
    $(pkg-config --cflags --libs taglib)
fuzz state Tests/Plugin/StateFuzzer.cpp Source/Plugin/{State,ParameterTable,ParameterText}.cpp Source/Players/Practice/Marks.cpp
fuzz songs Tests/Plugin/SongListFuzzer.cpp Source/Plugin/{ParameterTable,Practice/SongList}.cpp Source/Players/Practice/Marks.cpp
