#!/usr/bin/env bash
# check-binaries.sh FOLDER: a host can load the plugins, and they cannot clash with other plugins.
set -euo pipefail
fail() { echo "$*" >&2; exit 1; }

check_resolves() {
    local report
    report=$(ldd -r "$1" 2>&1) || fail "ldd cannot read $1"
    if grep -E 'undefined symbol|not found' <<<"$report"; then fail "$1 does not resolve"; fi
}

check_plugin() {
    local symbols
    check_resolves "$1"
    symbols=$(nm -DC "$1")
    grep -q " T $2\$" <<<"$symbols" || fail "$1 does not export $2"
    # FFTW is neither exported nor taken from the host's process, where others share its planner.
    if grep -E 'fftw|lapse::|juce::' <<<"$symbols"; then fail "$1 shares those symbols"; fi
}

check_plugin "$1"/Lapse.vst3/Contents/*-linux/Lapse.so GetPluginFactory
check_plugin "$1/Lapse.lv2/libLapse.so" lv2_descriptor
grep -q '^<https://lapse.invalid/plugins/lapse>' "$1/Lapse.lv2/manifest.ttl" || fail "the LV2 URI has changed"
check_resolves "$1/Lapse"
