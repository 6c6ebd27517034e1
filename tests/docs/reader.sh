# shellcheck shell=bash
# Comes before each example, in its namespaces, and stands in for the person who reads it.
# The first argument is the repository.
set -eo pipefail

ip link set lo up
mount --bind /tmp /tmp
mount --bind "$PWD" "$PWD"
mount -o remount,bind,ro /
cd "$PWD"
cp -r "$1/deploy" "$1/protocol-traces" .
shift

# Leaves the daemon running once it is ready, as in a terminal of its own, in place of the last one.
ibm2848d() {
    local banner started
    case " $* " in
    *" --check "* | *" --man "* | *" --completions "* | *" --help "* | *" --version "*)
        command ibm2848d "$@"
        return
        ;;
    esac
    if [ -n "${daemon:-}" ]; then kill "$daemon" && wait "$daemon"; fi
    banner=$(mktemp -p "$HOME")
    env ibm2848d "$@" >"$banner" &
    started=$!
    until grep -q '^Ready' "$banner"; do
        kill -0 "$started"
        sleep 0.05
    done
    daemon=$started
    if grep -q 'sample application' "$banner" && grep -q '8260/$' "$banner"; then
        curl -sS 'http://127.0.0.1:8260/api/stations/main.A0.A0/wait?text=COREFILE&timeout=60' >/dev/null
    fi
}

# The programs are built already, and CI tries cargo's other commands elsewhere.
cargo() {
    if [[ "$*" =~ ^run( --release)?( --( |$)|$) ]]; then
        while [ $# -gt 0 ] && [ "$1" != -- ]; do shift; done
        ibm2848d "${@:2}"
    fi
}

# A refusal is a failure.
curl() {
    command curl --fail "$@"
}

# Looks at the display, and leaves.
telnet() {
    local shown
    shown=$(mktemp -p "$HOME")
    # shellcheck disable=SC2094 # The keyboard waits for the screen.
    until grep -q 'IBM 2260' "$shown"; do sleep 0.05; done | inetutils-telnet "$@" >"$shown" || true
}

# Types at a display, as in: press main.A0.A0 '{start}HELLO{enter}'
press() {
    curl -sS "http://127.0.0.1:8260/api/stations/$1/keys" -d "{\"keys\": \"$2\"}" >/dev/null
}

# Enters $2 at the first display as soon as that shows $1, as in: answer 'YOUR NAME' ADA
answer() {
    {
        until curl -sS http://127.0.0.1:8260/api/stations/main.A0.A0/text 2>&1 | grep -qF "$1"; do
            sleep 0.2
        done
        press main.A0.A0 "$2{enter}"
    } &
}

# A command that runs until Ctrl-C must not fail as it starts.
leave_running() {
    sleep 1
    kill -0 "$1" 2>/dev/null || wait "$1"
}
