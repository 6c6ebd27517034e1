# Runs cargo for any target: with the Rust on the PATH if that has the target's standard library,
# and otherwise with Debian's Rust, which can build one from source. Source common.sh first.
# shellcheck shell=bash disable=SC2154 # common.sh sets the variables.

has_target() {
    compgen -G "$(cd "$root" && rustc --print target-libdir --target "$1")/libstd-*.rlib" >/dev/null
}

# need_for TRIPLE PACKAGE...: as `need`, with all that cargo_for needs, so that one message names everything.
need_for() {
    local triple=$1
    shift
    if has_target "$triple"; then
        need build-essential "$@"
    else
        echo "Using Debian's Rust. After 'rustup target add $triple' your own would do." >&2
        need build-essential rustc-web cargo-web rust-web-src "$@"
    fi
}

# cargo_for TRIPLE SUBCOMMAND ARGUMENT...
cargo_for() (
    local triple=$1 subcommand=$2
    shift 2
    cd "$root" || exit
    if has_target "$triple"; then
        exec cargo "$subcommand" --locked --target "$triple" --target-dir "$cache/rust" "$@"
    fi
    PATH=/usr/bin:$PATH RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 exec cargo "$subcommand" -Zbuild-std \
        --locked --target "$triple" --target-dir "$cache/debian-rust" "$@"
)

# build_programs TRIPLE DIR [RUSTC_FLAG...]: puts the programs in DIR, built with PACKAGE_PROFILE.
build_programs() {
    local triple=$1 into=$2
    shift 2
    local flags=("$@")
    # A panic names its source file, and a download should not name the builder's home.
    [[ $PACKAGE_PROFILE == dev ]] || flags+=("--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=cargo")
    CARGO_ENCODED_RUSTFLAGS=$(IFS=$'\x1f' && echo "${flags[*]}") CARGO_PROFILE_RELEASE_STRIP=symbols \
        cargo_for "$triple" build --profile "$PACKAGE_PROFILE" --bins --message-format json-render-diagnostics |
        copy_programs "$into"
}

# build_debug_programs DIR: for this machine, and as the tests build them, so that little is left to compile.
build_debug_programs() {
    (cd "$root" && cargo build --locked --bins --message-format json-render-diagnostics) | copy_programs "$1"
}

# copy_programs DIR: reads cargo's JSON messages, and copies each program that they report.
copy_programs() {
    jq --raw-output '.executable // empty' | xargs --no-run-if-empty --delimiter '\n' cp --target-directory "$1"
}
