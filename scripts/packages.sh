# shellcheck shell=bash
# Shared by the other scripts, which source it from the project's root.

# Installs those of the named Debian packages that are missing. Elsewhere it lists them.
need_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This needs what Debian calls: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        if [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]} > 0)) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing missing packages: ${missing[*]}" >&2
    if ! quietly "${as_root[@]}" apt-get update ||
        ! quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
            apt-get install --yes --no-install-recommends "${missing[@]}"; then
        echo "They could not be installed. Install them, and run this again." >&2
        return 2
    fi
}

# Shows a command's output only if it fails. Standard input is left for the caller's own use.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) || {
        echo "$output" >&2
        return 2
    }
}

# The one that sees Debian's packages, which the first on the PATH may not.
system_python() {
    if [[ -e /etc/debian_version ]]; then echo /usr/bin/python3; else command -v python3; fi
}

# Makes a Python in the given folder with conda-forge's builds of what Debian lacks. Without
# micromamba, or if that fails, it says so and returns 1.
need_conda_python() {
    local wanted=(pyarrow-core polars google-re2 dask-core distributed fsspec zstandard lz4)
    [[ $(cat "$1/wanted" 2>/dev/null) != "${wanted[*]}" ]] || return 0
    if ! command -v micromamba >/dev/null; then
        echo "pyarrow, Polars and google-re2 come from conda-forge: put micromamba on the PATH" \
            "(https://mamba.readthedocs.io), and run this again." >&2
        return 1
    fi
    echo "Installing from conda-forge into $1: ${wanted[*]}" >&2
    rm -rf "$1"
    quietly micromamba create --yes --prefix "$PWD/$1" --override-channels --channel conda-forge \
        "${wanted[@]}" || return 1
    echo "${wanted[*]}" >"$1/wanted"
}

# shellcheck disable=SC2034 # for the scripts that source this one
wheel_packages=(python3-dev python3-pip python3-setuptools python3-wheel)

# shellcheck disable=SC2034 # for the scripts that source this one
build_packages=(cmake make gcc libc6-dev libsimde-dev libpcre2-dev
    libisal-dev zlib1g-dev libzstd-dev liblzma-dev libbz2-dev liblz4-dev libdivsufsort-dev)
