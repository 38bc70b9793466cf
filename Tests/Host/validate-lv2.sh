#!/usr/bin/env bash
# validate-lv2.sh BUNDLE: its Turtle keeps to LV2's schemas, and names a stable version.
set -euo pipefail

# lv2_validate reports a file that it cannot parse, and then succeeds without it.
report=$(lv2_validate "$1"/*.ttl 2>&1) || true
echo "$report"
[[ $report == *"Found 0 errors"* && $report != *error:* ]]
grep -Eq 'lv2:minorVersion ([2468]|[0-9]+[02468]) ' "$1"/*.ttl
