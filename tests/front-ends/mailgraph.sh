#!/usr/bin/env bash
# mailgraph. Its CGI has its folders written in, so a copy is edited.
# shellcheck source=tests/front-ends/common.sh
. "$(dirname "$0")/common.sh" mailgraph "${1-}"

unpack mailgraph
mkdir db
for minute in 10 12; do
    echo "Apr  3 10:$minute:00 box postfix/smtp[1]: 1A: to=<a@example.org>, relay=mx[192.0.2.1], status=sent (ok)"
done > mail.log
(cd db && run ../root/usr/sbin/mailgraph --cat --year 2024 --logfile ../mail.log)
backfill db/*.rrd
sed "s,/var/lib/mailgraph,$work/db,; s,^\(my .tmp_dir = \).*,\1'$work/img';," \
    root/usr/share/mailgraph/mailgraph.cgi > mailgraph.cgi

pages() {
    rm -rf img
    cgi index.html '' perl mailgraph.cgi
    for graph in {0,1,2,3}-{n,e,g}; do cgi "$graph.png" "$graph" perl mailgraph.cgi; done
    cgi lazy.png 0-n perl mailgraph.cgi
}
compare_modes
