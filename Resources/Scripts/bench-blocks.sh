# Time each block of the plugin against the time that it plays for
build_targets lapse-block-bench
"$build/bin/lapse-block-bench"
