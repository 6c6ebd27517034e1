# Runs an archive's programs on x86-64 Linux: directly, under qemu-user or under Wine.
# Source it after common.sh, with the archive as the script's only argument.
# shellcheck shell=bash disable=SC2154 # common.sh and the script set the variables.

[[ $# == 1 && -f $1 ]] || fail "usage: tests/package/$(basename "$0") FILE" 2
archive=$(realpath "$1")
case $archive in
*-linux-x86_64.tar.gz) platform=x86_64 ;;
*-linux-arm64.tar.gz) platform=arm64 ;;
*-windows-x86_64.zip) platform=windows ;;
*) fail "deploy/package makes no archive of that name" 2 ;;
esac

arm64_root=$cache/debian-arm64
export WINEPREFIX=$cache/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='

# need_emulators PACKAGE...: as `need`, with what this platform takes.
need_emulators() {
    set -- build-essential hercules "$@"
    case $platform in
    x86_64) need "$@" ;;
    arm64)
        need gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user "$@"
        "$packaging/unpack-debian" arm64 "$arm64_root" hercules libnss-wrapper
        ;;
    windows) need gcc-mingw-w64-x86-64-win32 unzip wine wine64 "$@" ;;
    esac
}

# Unpacks the archive under `scratch`, and goes into its folder.
unpack() {
    mkdir "$scratch/My Downloads"
    cd "$scratch/My Downloads" || return
    if [[ $platform == windows ]]; then unzip -q "$archive"; else tar --extract --file "$archive"; fi
    cd ibm2848-* || return
}

start_wine() {
    [[ -f $WINEPREFIX/system.reg ]] || wineboot --init 2>/dev/null
    local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [[ -e $library ]] || x86_64-w64-mingw32-gcc -Wall -Wextra -Werror -shared -o "$library" \
        "$root/tests/package/bcryptprimitives.c"
}

# command_for ibm2848d|btam|gam|hercules: prints the path of a command that runs that program for a Linux platform.
command_for() {
    local program=$PWD/$1 libraries=()
    if [[ $1 == hercules ]]; then
        program=/usr/bin/hercules
        [[ $platform != arm64 ]] || program=$arm64_root$program libraries=(-L "$arm64_root")
    fi
    if [[ $platform == arm64 ]]; then
        # The Raspberry Pi 3's processor. qemu's own has instructions that no Raspberry Pi has.
        printf '#!/bin/bash\nexec qemu-aarch64 -cpu cortex-a53 %s "$@"\n' \
            "$(printf '%q ' "${libraries[@]}" "$program")" >"$scratch/$1"
        chmod +x "$scratch/$1"
        program=$scratch/$1
    fi
    echo "$program"
}

# build_module HEADERS: builds the archive's source into its target/hercules.
build_module() {
    CC=$([[ $platform == arm64 ]] && echo aarch64-linux-gnu-gcc || echo cc) CFLAGS=-Werror \
        deploy/hercules/build-module "$1" target/hercules
}
