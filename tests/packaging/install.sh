#!/usr/bin/env bash
# Installs a build, and runs the example and the command from there.
# usage: install.sh SOURCE_DIR BUILD_DIR LIBDIR
set -euo pipefail

prefix=$(mktemp -d)
trap 'rm -rf "$prefix"' EXIT
cmake --install "$2" --prefix "$prefix" >/dev/null
for library in libtrawl.a libtrawl.so; do
    cc -std=c99 "$1/examples/scan.c" -I"$prefix/include" "$prefix/$3/$library" -o "$prefix/scan"
    diff <(LD_LIBRARY_PATH="$prefix/$3" "$prefix/scan") - <<'END'
pattern 0 at [5,10)
pattern 1 at [17,24)
END
done
[[ $(echo up | "$prefix/bin/trawl" -c up) == 1 ]]
