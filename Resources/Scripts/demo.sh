# Build the renderer and stretch the built-in loop; arguments go to lapse render
build_renderer
(($#)) || set -- --time 1.5
mkdir -p "$build/demo"
"$build/bin/lapse" demo "$build/demo/loop.wav" 2>&1
"$build/bin/lapse" render "$build/demo/loop.wav" "$build/demo/stretched.wav" "$@" 2>&1
