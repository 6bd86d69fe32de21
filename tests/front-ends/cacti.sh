#!/usr/bin/env bash
# Cacti, installed and polled through the folder that `rrdgraph link` makes.
# shellcheck source=tests/front-ends/cacti-site.sh
. "$(dirname "$0")/cacti-site.sh" "${1-}"

# The real rrdtool, behind a script that notes each start.
cat > counted << END
#!/bin/sh
echo "\$*" >> "$work/starts"
exec /usr/bin/rrdtool "\$@"
END
chmod +x counted
./rrdgraph link link --rrdtool ./counted --options "${LIKE:+--like $LIKE}" > /dev/null
bring_up "$work/link/rrdtool"

: > starts
: > link/rrdgraph.log
for mode in debian ours; do
    [ ! -s link/rrdgraph.log ] || fail 'rrdgraph drew in the place of rrdtool'
    if [ "$mode" = debian ]; then use /usr/bin/rrdtool; else use "$work/link/rrdtool"; fi
    mkdir "$mode"
    # Graph 1 has <> in a legend, and rrdtool 1.7.2's export of it is empty.
    for id in 2 3 4; do
        get_graph graph_image.php "$id" -o "$mode/$id.png"
        get_graph graph_xport.php "$id" -o "$mode/$id.csv"
        get_graph graph_json.php "$id" | grep -o '"graph_left".*' > "$mode/$id.json"
        [ -s "$mode/$id.csv" ] || fail "the export of graph $id is empty"
    done
done

for command in graph graphv xport info fetch; do
    grep -q ": $command .*: OK$" link/rrdgraph.log || fail "rrdgraph ran no $command"
done
[ ! -s starts ] || fail "the pages started the real rrdtool $(wc -l < starts) times"
! grep ERROR poller.log "$site/log/cacti.log" || fail 'Cacti logged errors'
verdict
