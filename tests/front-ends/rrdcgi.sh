#!/usr/bin/env bash
# rrdcgi, which comes with rrdtool.
# shellcheck source=tests/front-ends/common.sh
. "$(dirname "$0")/common.sh" rrdcgi "${1-}"

rrdtool create t.rrd DS:t:GAUGE:600:U:U RRA:AVERAGE:0.5:{1:600,24:600}
backfill t.rrd
cat > page.cgi << END
<html><RRD::GOODFOR 300>
<RRD::GRAPH img/a.png --lazy --title "Room <RRD::CV room>" DEF:t=t.rrd:t:AVERAGE LINE2:t#00a000:°C PRINT:t:AVERAGE:%.2lf PRINT:t:MAX:%.1lf%s>
Mean <RRD::PRINT 0>, most <RRD::PRINT 1>, at <RRD::TIME::LAST $work/t.rrd %c>
Lazy: <RRD::GRAPH img/a.png --lazy DEF:t=t.rrd:t:AVERAGE LINE2:t#00a000 PRINT:t:MIN:%.2lf> <RRD::PRINT 0>
<RRD::SETENV TZ Asia/Tokyo>
<RRD::GRAPH img/b.png --imginfo '<IMG SRC="/img/%s" WIDTH="%lu" HEIGHT="%lu">' -s -1w DEF:t=t.rrd:t:AVERAGE AREA:t#0000a0>
No PRINT: <RRD::PRINT 0>
Numbers only: <RRD::GRAPH img/c.png DEF:t=t.rrd:t:AVERAGE PRINT:t:MIN:%.2lf> <RRD::PRINT 0>
Missing: <RRD::GRAPH img/d.png DEF:t=none.rrd:t:AVERAGE LINE:t#000000> <RRD::PRINT 0>
</html>
END

pages() {
    rm -rf img
    mkdir img
    cgi page.html room=attic rrdcgi page.cgi
    cp -r img "$out/"
}
compare_modes
