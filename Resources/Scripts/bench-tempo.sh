# Count how often the tempo of real loops and songs is found, beside aubio and SoundTouch
need sonic-pi-samples lmms-common fretsonfire-songs-{muldjord,sectoid} aubio-tools soundstretch python3-{mido,numpy}
build_targets lapse-tempo-bench
run_python "$root/Tests/Plugin/tempo.py" "$build/bin/lapse-tempo-bench"
