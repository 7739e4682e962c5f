#!/usr/bin/env bash
# Cross-compiles the kernel check, and runs it under QEMU.
# usage: emulate.sh SOURCE_DIR BUILD_DIR ARCHITECTURE BEST_TIER
set -euo pipefail

level=-O3
[[ $4 != scalar ]] || level=-O1 # quicker to build, where no vector kernel is at stake
cmake -S "$1" -B "$2" -DCMAKE_C_FLAGS_RELEASE=$level -DCMAKE_SYSTEM_NAME=Linux \
    -DCMAKE_C_COMPILER="$3-linux-gnu-gcc" \
    -DCMAKE_EXE_LINKER_FLAGS=-static -DTRAWL_WARNINGS_AS_ERRORS=ON -DTRAWL_BUILD_BENCHMARK=OFF >/dev/null
cmake --build "$2" --target kernel-check >/dev/null
"qemu-$3" "$2/kernel-check" --best "$4"
