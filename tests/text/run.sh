#!/usr/bin/env bash
# Runs a Python test of libtrawl-text on every tier, with the sanitizer that the library needs.
# usage: run.sh MODULE PYTHON LIBRARY TRAWL
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")"
tiers=$("$4" --help | sed -n 's/^Tiers on this CPU: //p')
sanitizer=$(ldd "$3" | awk '/libasan/ {print $3}')
LD_PRELOAD=$sanitizer ASAN_OPTIONS=detect_leaks=0 TRAWL_TIERS=$tiers TRAWL_TEXT_LIBRARY=$3 \
    "$2" -B -m unittest "$1"
