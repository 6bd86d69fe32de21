#!/usr/bin/env bash
# The time, the memory and the size of a report of 5,000 everyday pictures that all differ.
#   usage: benches/report.sh [PROGRAM]
set -euo pipefail
top=$(cd "$(dirname "$0")/.." && pwd)
program=$(realpath "${1:-$top/target/release/rrdgraph}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
ln -s "$top/golden/rrd" rrd

for side in expected:00cc00 actual:00aa00; do
    mkdir "${side%:*}"
    for ((n = 0; n < 5000; n++)); do
        echo "${side%:*}/$n.png -e $((1712147400 - n)) -t $n DEF:a=rrd/net.rrd:in:AVERAGE" \
            "DEF:b=rrd/net.rrd:out:AVERAGE AREA:a#${side#*:}:In LINE:b#0000ff:Out"
    done
done | "$program" batch > /dev/null

/usr/bin/time -qo cost -f '%e s, CPU %U+%S s, peak memory %M kB' \
    "$program" compare expected actual --quiet --report report.html > lines || [ $? -eq 1 ]
tail -n 1 lines
cat cost
du -sk report.html report.html.parts | awk '{ print $2 ": " $1 " kB" }'
