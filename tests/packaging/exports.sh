#!/usr/bin/env bash
# Checks that each library exports the header's functions, and nothing else.
# usage: exports.sh HEADER SHARED_LIBRARY STATIC_LIBRARY
set -euo pipefail

declared=$(tr '\n' ' ' <"$1" | grep -oE 'TRAWL_API [^(#]*\(' | grep -oE 'trawl_[a-z_]+\($' | tr -d '(' | sort)
[[ -n $declared ]]
diff <(echo "$declared") <(nm --dynamic --defined-only "$2" | awk 'NF == 3 {print $3}' | sort)
diff <(echo "$declared") <(nm --extern-only --defined-only "$3" | awk 'NF == 3 {print $3}' | sort)
