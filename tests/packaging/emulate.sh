#!/usr/bin/env bash
# Cross-compiles the kernel check, and runs it under QEMU.
# usage: emulate.sh SOURCE_DIR BUILD_DIR ARCHITECTURE BEST_TIER
set -euo pipefail

# Emulation tells nothing of speed, and -O1 builds in half the time.
cmake -S "$1" -B "$2" -DCMAKE_C_FLAGS_RELEASE=-O1 -DCMAKE_SYSTEM_NAME=Linux \
    -DCMAKE_C_COMPILER="$3-linux-gnu-gcc" \
    -DCMAKE_EXE_LINKER_FLAGS=-static -DTRAWL_WARNINGS_AS_ERRORS=ON -DTRAWL_BUILD_BENCHMARK=OFF >/dev/null
cmake --build "$2" --target kernel-check >/dev/null
"qemu-$3" "$2/kernel-check" --best "$4"
