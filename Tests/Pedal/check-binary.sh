#!/usr/bin/env bash
# check-binary.sh BINARY STRIP: the pedal fits a small device, and cannot clash with other plugins.
set -euo pipefail
fail() { echo "$*" >&2; exit 1; }

runtimes='lib(c|m|dl|pthread|gcc_s|stdc\+\+|c\+\+|c\+\+abi|unwind)\.so|ld-linux'
if readelf -d "$1" | grep NEEDED | grep -Ev "\[($runtimes)"; then fail "$1 needs those libraries"; fi

exported=$(readelf -W --dyn-syms "$1" | awk '$5 ~ /GLOBAL|WEAK|UNIQUE/ && $7 != "UND" { print $8 }')
[[ $exported == lv2_descriptor ]] || fail "$1 exports $exported"

stripped=$(mktemp)
trap 'rm -f "$stripped"' EXIT
"$2" --strip-unneeded -o "$stripped" "$1"
bytes=$(wc -c <"$stripped")
echo "$bytes bytes, stripped"
((bytes < 3000000))
