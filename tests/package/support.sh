# Assertions for the tests of the packages. The first one that fails ends the test.
# shellcheck shell=bash

PATIENCE_SECONDS=60

failed() {
    echo "FAILED: $1" >&2
    exit 1
}

# check CLAIM COMMAND...: the command must succeed.
check() {
    local claim=$1
    shift
    "$@" || failed "$claim"
    echo "ok: $claim"
}

not() {
    ! "$@"
}

# eventually COMMAND...: succeeds once the command does, unless patience runs out.
eventually() {
    local deadline=$((SECONDS + PATIENCE_SECONDS))
    until "$@" >/dev/null 2>&1; do
        if ((SECONDS > deadline)); then
            "$@"
            return
        fi
        sleep 0.1
    done
}

# holds FILE TEXT
holds() {
    grep --quiet --text --fixed-strings -- "$2" "$1" && return
    echo "$1 lacks '$2', and ends:" >&2
    tail --lines 30 "$1" >&2
    return 1
}

lacks() {
    [[ -f $1 ]] && ! grep --text --fixed-strings -- "$2" "$1"
}

# links_lead_somewhere PAGE...: each file that the Markdown pages link to is there.
links_lead_somewhere() {
    local page link
    for page; do
        while read -r link; do
            [[ -e $(dirname "$page")/$link ]] || { echo "$page links to $link" >&2 && return 1; }
        done < <(grep --only-matching --perl-regexp '\]\(\K(?!https?:)[^)#]+' "$page")
    done
}

# page_in FILE: prints the address of the page from a daemon's banner, once that is there.
page_in() {
    eventually grep 'http://' "$1" || failed "no address was shown: $(cat "$1")"
    grep --text --only-matching --max-count 1 'http://[^ ]*/' "$1"
}

get() {
    curl --noproxy '*' --silent --show-error --fail-with-body "$@"
}

# shows PAGE DEVICE TEXT: waits until a display or printer of unit A0 shows the text, and takes keys.
shows() {
    local station=${1}api/stations/main.A0.$2 answer
    answer=$(get --get "$station/wait?timeout=$PATIENCE_SECONDS" --data-urlencode "text=$3") ||
        { echo "$answer" && get "$station/text" && false; } >&2
}

# guest_echoes PAGE: the guest of the Hercules demonstration greets a display, and writes back what is entered.
guest_echoes() {
    shows "$1" A0 SYSTEM/370 && enter "$1" A0 'GOOD MORNING' && shows "$1" A0 'YOU TYPED' && shows "$1" A0 'GOOD MORNING'
}

# enter PAGE DEVICE KEYS: types the keys and ENTER.
enter() {
    local station=${1}api/stations/main.A0.$2
    get --output /dev/null "$station/wait?unlocked=true&timeout=$PATIENCE_SECONDS" &&
        get --output /dev/null "$station/keys" --data "{\"keys\": \"$3{enter}\"}"
}
