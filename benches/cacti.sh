#!/usr/bin/env bash
# The CPU time that a live Cacti's graph takes outside PHP, with Debian's rrdtool and with each build.
#   usage: benches/cacti.sh FOLDER...     each holds an rrdgraph; ROUNDS=100 requests are timed
programs=$(realpath "${@/%//rrdgraph}")
# shellcheck source=tests/front-ends/cacti-site.sh
. "$(dirname "$0")/../tests/front-ends/cacti-site.sh" "${1-}"
rounds=${ROUNDS:-100}

# Of the web server's ended children, in clock ticks.
children_ticks() { awk '{ print $16 + $17 }' "/proc/$web_server/stat"; }

# milliseconds ID
milliseconds() {
    local before round
    get_graph graph_image.php "$1" -o warm.png
    ./rrdgraph compare warm.png warm.png > /dev/null
    before=$(children_ticks)
    for ((round = 0; round < rounds; round++)); do get_graph graph_image.php "$1" -o /dev/null; done
    awk "BEGIN { print ($(children_ticks) - $before) * 1000 / $(getconf CLK_TCK) / $rounds }"
}

bring_up /usr/bin/rrdtool
printf '%-40s %18s %18s\n' 'ms a graph, and share of rrdtool' plain '95th percentile'
while read -r program; do
    path=$program
    if [ "$program" != /usr/bin/rrdtool ]; then
        path=$(mktemp -d -p "$work")/rrdtool
        ln -s "$program" "$path"
    fi
    use "$path"
    plain=$(milliseconds 2)
    percentile=$(milliseconds 4)
    echo "$program $plain $percentile"
done <<< "/usr/bin/rrdtool"$'\n'"$programs" | awk '
    NR == 1 { plain = $2; percentile = $3 }
    { printf "%-40s %11.1f %5.0f%% %11.1f %5.0f%%\n", $1, $2, 100 * $2 / plain, $3, 100 * $3 / percentile }'
