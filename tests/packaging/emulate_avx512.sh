#!/usr/bin/env bash
# On a CPU whose best tier is avx2, runs the kernel check with the avx512 tier emulated by SIMDe.
# usage: emulate_avx512.sh SOURCE_DIR BUILD_DIR TRAWL
set -euo pipefail

[[ $("$3" --self-check) == *avx2 ]] || exit 77
cmake -S "$1" -B "$2" -DTRAWL_EMULATE_AVX512=ON -DTRAWL_BUILD_BENCHMARK=OFF \
    -DCMAKE_C_FLAGS_RELEASE=-O1 >/dev/null
cmake --build "$2" --target kernel-check >/dev/null
"$2/kernel-check" --only avx512 --best avx512
