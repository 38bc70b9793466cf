# Build the renderer, stretch the built-in loop and write a page of examples; arguments go to lapse render
build_renderer
(($#)) || set -- --time 1.5
mkdir -p "$build/demo"
"$build/bin/lapse" demo "$build/demo/loop.wav" 2>&1
"$build/bin/lapse" render "$build/demo/loop.wav" "$build/demo/stretched.wav" "$@" 2>&1
bash "$root/Resources/Demo/make-page.bash" "$build/bin/lapse" "$build/demo"
echo "To hear the loop before and after, open $build/demo/index.html"
