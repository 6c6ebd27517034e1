# What the packaging scripts and their tests share.
# shellcheck shell=bash disable=SC2034 # The scripts that source this use its variables.

packaging=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(cd "$packaging/../.." && pwd)
target=$(realpath --canonicalize-missing "${CARGO_TARGET_DIR:-$root/target}")
# What is worth keeping from one build to the next.
cache=$target/packaging
umask 022

fail() {
    echo "$(basename "$0"): $1" >&2
    exit "${2:-1}"
}

# Sets `scratch` to a folder that goes when the script ends.
make_scratch() {
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
}

# need PACKAGE...: installs those that are missing, or names them if only root could.
need() {
    command -v dpkg-query >/dev/null || fail "this needs Debian or a relative, with the packages $*"
    local package missing=()
    for package; do
        [[ $(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    local install=(apt-get install --no-install-recommends --no-remove "${missing[@]}")
    ((EUID == 0)) || fail "some tools are missing. As root, run: ${install[*]}"
    echo "Installing ${missing[*]}" >&2
    apt-get -qq update >&2 || true # The lists at hand may still do.
    DEBIAN_FRONTEND=noninteractive "${install[@]}" -qq -o DPkg::Lock::Timeout=600 >&2 ||
        fail "could not install ${missing[*]}"
}

project_version() {
    (cd "$root" && cargo pkgid --package ibm2848) | sed 's/.*[#@]//'
}

hercules_version() {
    dpkg-query --show --showformat '${source:Version}' hercules
}

# Prints the folder with the headers of the installed Hercules, which it fetches once.
hercules_headers() {
    local headers
    headers=$cache/hercules-$(hercules_version)
    "$root/deploy/hercules/debian-headers" "$headers" >&2 && echo "$headers"
}

# The time, in seconds, that a package gives its files.
source_date() {
    echo "${SOURCE_DATE_EPOCH:-$(git -C "$root" log -1 --format=%ct 2>/dev/null || date +%s)}"
}

# gather DIR: copies what every download holds. The repository's layout keeps the docs' links and commands true.
gather() {
    mkdir -p "$1"
    (cd "$root" && cp --recursive --parents --target-directory "$1" \
        README.md LICENSE docs protocol-traces deploy/{config,hercules,ibm2848d.service})
    chmod --recursive u=rwX,go=rX "$1"
}
