#!/usr/bin/env bash
# collectd's two CGIs, collection3 and collection.cgi. Its daemon does not run.
# shellcheck source=tests/front-ends/common.sh
. "$(dirname "$0")/common.sh" collectd "${1-}"

unpack collectd-core
export PERL5LIB=$work/root/usr/share/perl5
examples=root/usr/share/doc/collectd-core/examples
mv "$examples/collection3" c3
sed -i "s,/var/run/rrdcached.sock,$work/none.sock,g" c3/bin/graph.cgi
echo "DataDir \"$work/rrd\"" >> c3/etc/collection.conf
sed "s,/etc/collectd/collection.conf,$work/old.conf," "$examples/collection.cgi" > old.cgi
echo "datadir: \"$work/rrd\"" > old.conf

# create NAME SOURCE:TYPE...
create() {
    local file=rrd/box/$1.rrd sources=("${@:2}")
    sources=("${sources[@]/#/DS:}")
    mkdir -p "${file%/*}"
    rrdtool create "$file" -s 300 "${sources[@]/%/:600:0:U}" RRA:{AVERAGE,MIN,MAX}:0.5:{1,7,88}:1200
}
create load/load {short,mid,long}term:GAUGE
create interface-eth0/if_octets {rx,tx}:DERIVE
create disk-sda/disk_time {read,write}:DERIVE
create users/users value:GAUGE
for state in user system idle wait; do create "cpu-0/cpu-$state" value:DERIVE; done
for kind in used free cached buffered; do create "memory/memory-$kind" value:GAUGE; done
backfill rrd/box/*/*.rrd

c3() { cgi "$1" "$3" SCRIPT_FILENAME="$work/c3/bin/$2" perl "c3/bin/$2"; }

pages() {
    c3 index.html index.cgi 'action=show_selection;hostname=box;plugin=load;plugin=cpu;timespan=86400'
    for graph in load::load interface:eth0:if_octets disk:sda:disk_time users::users cpu:0:cpu memory::memory; do
        IFS=: read -r plugin instance type <<< "$graph"
        query="plugin=$plugin${instance:+;plugin_instance=$instance};type=$type"
        c3 "c3-$type-day.png" graph.cgi "hostname=box;$query;begin=-86400"
        c3 "c3-$type-month.png" graph.cgi "hostname=box;$query;begin=-2678400"
        cgi "old-$type.png" "action=show_graph;host=box;$query;timespan=day" perl old.cgi
    done
}
compare_modes
