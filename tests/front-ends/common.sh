# shellcheck shell=bash
# What the live front ends share. A script sources this with its name and the folder of the build,
# sets up a site in $work, defines pages(), which puts all that it fetches in $out, and calls
# compare_modes.
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
build=$(realpath "${2:?usage: $0 FOLDER, which holds rrdgraph and librrdgraph_preload.so}")
work=$(mktemp -d -t "rrdgraph-$1.XXXXXX")
servers=()

clean_up() {
    [ "${#servers[@]}" -eq 0 ] || { kill "${servers[@]}" || true; wait; }
    if [ -n "${KEEP:-}" ]; then echo "kept $work"; else rm -rf "$work"; fi
}
trap clean_up EXIT

# Some front ends refuse root, and the build may lie where their user cannot look.
chmod a+rx "$work"
cd "$work"
cp "$build/rrdgraph" .
[ ! -e "$build/librrdgraph_preload.so" ] || cp "$build/librrdgraph_preload.so" .

unset LC_ALL RRDGRAPH_OPTIONS
export TZ=${ZONE:-UTC} LANG=${LOCALE:-C.UTF-8} PERL_HASH_SEED=0 HOME=$work

# Neither program sees a font but DejaVu.
sed -e '/<dir[ >]/d' -e 's,>conf.d<,>/etc/fonts/conf.d<,' \
    -e 's,</fontconfig>,<dir>/usr/share/fonts/truetype/dejavu</dir>&,' /etc/fonts/fonts.conf > fonts.conf
export FONTCONFIG_FILE=$work/fonts.conf RRDGRAPH_FONTS=bundled

now=1712147700
preload=''
as_user=()

# unpack PACKAGE: puts Debian's files under $work/root. Installing it would add a service or a cron job.
unpack() {
    local download=(apt-get -qq -o APT::Sandbox::User="$(id -un)" download "$1")
    "${download[@]}" || { apt-get -qq update && "${download[@]}"; }
    dpkg-deb --extract "$1"_*.deb root
    rm "$1"_*.deb
}

# run [VARIABLE=VALUE...] PROGRAM...: with a stopped clock, and with this mode's library.
run() {
    local faketime=(/usr/lib/*/faketime/libfaketime.so.1)
    "${as_user[@]}" env FAKETIME="$(date -d "@$now" '+%F %T')" FAKETIME_DONT_FAKE_MONOTONIC=1 \
        NO_FAKE_STAT=1 LD_PRELOAD="$preload ${faketime[0]}" "$@"
}

# cgi NAME QUERY [VARIABLE=VALUE...] PROGRAM...: a GET, whose body goes to $out/NAME.
cgi() {
    local name=$1 query=$2
    shift 2
    run GATEWAY_INTERFACE=CGI/1.1 SERVER_SOFTWARE=test REQUEST_METHOD=GET SERVER_NAME=127.0.0.1 \
        HTTP_HOST=127.0.0.1 SERVER_PORT=80 REMOTE_ADDR=127.0.0.1 SCRIPT_NAME=/x.cgi REQUEST_URI=/x.cgi \
        QUERY_STRING="$query" "$@" < /dev/null > reply 2>> "$out/stderr.txt" ||
        fail "$name: status $?: $(cat "$out/stderr.txt")"
    perl -0777 -pe 's/\A.*?\r?\n\r?\n//s' reply > "$out/$name"
}

# backfill FILE...: gives each RRD made-up history.
backfill() { perl "$here/backfill.pl" "$now" "$@"; }

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# Fetches the pages with Debian's rrdtool and with rrdgraph, and fails unless they agree.
compare_modes() {
    install -m 666 /dev/null drawn.log
    export RRDGRAPH_LOG=$work/drawn.log
    [ -z "${LIKE:-}" ] || export RRDGRAPH_OPTIONS=--like=$LIKE
    for mode in debian ours; do
        [ ! -s drawn.log ] || fail 'rrdgraph drew in the place of rrdtool'
        [ "$mode" = debian ] || preload=$work/librrdgraph_preload.so
        out=$work/$mode
        mkdir "$out"
        TIMEFORMAT="$mode: %R s, CPU %U+%S"
        time pages
    done
    grep -q ': graphv\? .*: OK$' drawn.log || fail 'rrdgraph drew nothing'
    verdict
}

# Without LIKE, rrdtool 1.7.2's name tag and taller areas are forgiven.
verdict() {
    local leeway=(--ignore-rrdtool-tag --max-pixels 6%)
    [ -z "${LIKE:-}" ] || leeway=()
    diff -r -x '*.png' debian ours || fail 'the text differs'
    ./rrdgraph compare debian ours --quiet "${leeway[@]}" || fail 'the pictures differ'
}
