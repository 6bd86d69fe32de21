#!/usr/bin/env bash
# Munin's CGI. No node is polled.
# shellcheck source=tests/front-ends/common.sh
. "$(dirname "$0")/common.sh" munin "${1-}"

mkdir -p db/lan tmp
cat > munin.conf << END
dbdir $work/db
htmldir $work/www
logdir $work
rundir $work
cgitmpdir $work/tmp
graph_strategy cgi
[lan;box]
update no
cpu.graph_title CPU usage
cpu.graph_args --base 1000 -r --lower-limit 0 --upper-limit 200
cpu.graph_order system user
cpu.graph_total Total
cpu.system.label system
cpu.system.draw AREA
cpu.system.warning 60
cpu.user.label user
cpu.user.draw STACK
net.graph_title eth0 traffic
net.graph_vlabel bits in (-) / out (+) per \${graph_period}
net.graph_order down up
net.graph_sums yes
net.down.label received
net.down.graph no
net.down.cdef down,8,*
net.up.label bps
net.up.negative down
net.up.cdef up,8,*
disk.graph_title Température
disk.graph_args --logarithmic
disk.graph_future 12
disk.graph_order sda
disk.sda.label sda °C
disk.sda.trend yes
disk.sda.predict 86400,2
END
perl -MStorable=nstore -e 'nstore {}, shift' db/datafile.storable
for field in cpu-system cpu-user net-down net-up disk-sda; do
    rrdtool create "db/lan/box-$field-g.rrd" DS:42:GAUGE:600:U:U \
        RRA:{AVERAGE,MIN,MAX}:0.5:{1:576,6:432,24:540,288:450}
done
backfill db/lan/*.rrd

# Munin refuses root.
if [ "$UID" -eq 0 ]; then
    chown -R munin .
    as_user=(setpriv --reuid munin --regid munin --clear-groups)
fi

graph() {
    cgi "$1.png" "${3:-}" MUNIN_CONFIG="$work/munin.conf" PATH_INFO="/lan/box/$2.png" \
        /usr/lib/munin/cgi/munin-cgi-graph
}

pages() {
    rm -rf tmp/* munin-*.log
    zoom=pinpoint=$((now - 30000)),$((now - 3000))
    for service in cpu net disk; do
        for period in day year; do graph "$service-$period" "$service-$period"; done
        graph "$service-zoom" "$service-$zoom" 'size_x=800&size_y=400&lower_limit=&upper_limit='
    done
    graph limits "cpu-$zoom" 'size_x=800&size_y=400&lower_limit=20&upper_limit=90'
    graph full cpu-week 'size_x=600&size_y=300&full_size_mode=1'
    graph only cpu-month 'size_x=120&size_y=40&only_graph=1'
    sed -nE '/ERROR|WARN/s/^(\S+ ){2}//p' munin-*.log > "$out/log.txt"
}
compare_modes
