#!/usr/bin/env bash
# Checks that a library exports the listed functions and nothing else. A released one never leaves
# its list.
# usage: exports.sh LIST SHARED_LIBRARY STATIC_LIBRARY
set -euo pipefail
export LC_ALL=C

[[ -s $1 ]]
diff "$1" <(nm --dynamic --defined-only "$2" | awk 'NF == 3 {print $3}' | sort)
diff "$1" <(nm --extern-only --defined-only "$3" | awk 'NF == 3 {print $3}' | sort)
