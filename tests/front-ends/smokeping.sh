#!/usr/bin/env bash
# SmokePing. Its daemon runs once, and pings only 127.0.0.1.
# shellcheck source=tests/front-ends/common.sh
. "$(dirname "$0")/common.sh" smokeping "${1-}"

unpack smokeping
export PERL5LIB=$work/root/usr/share/perl5
etc=$work/root/etc/smokeping
sed -i "s,/etc/smokeping,$etc," "$etc/config.d/Presentation"
mkdir data img
cat > config << END
*** General ***
owner = Admin
contact = root@localhost.localdomain
sendmail = /bin/true
cgiurl = http://127.0.0.1/x.cgi
imgcache = $work/img
imgurl = img
datadir = $work/data
piddir = $work
smokemail = $etc/smokemail
tmail = $etc/tmail
concurrentprobes = no
@include $etc/config.d/Database
@include $etc/config.d/Presentation
*** Probes ***
+ FPing
binary = /usr/bin/fping
hostinterval = 0.02
*** Targets ***
probe = FPing
menu = Top
title = Latency
+ lan
menu = LAN
title = LAN
++ a
title = Zürich: R&D
host = 127.0.0.1
++ b
host = 127.0.0.1
++ c
host = 127.0.0.1
++ all
title = All three
host = /lan/a /lan/b /lan/c
END
root/usr/sbin/smokeping --config=config --debug > daemon.log 2>&1 || true
backfill data/lan/*.rrd
# The CGI ends itself if its configuration is newer than the clock.
touch -d "@$((now - 60))" config

page() { cgi "$1" "$2" root/usr/share/smokeping/smokeping.cgi "$work/config"; }

pages() {
    rm -rf img/*
    page overview.html target=lan
    page detail.html target=lan.a
    page multi.html target=lan.all
    for chart in stddev max loss median; do page "$chart.html" "target=_charts.$chart"; done
    for target in a all; do
        page "zoom-$target.png" "displaymode=a;start=$((now - 9000));end=$((now - 3000));target=lan.$target"
        navigator=navigator-$target
        page "$navigator.html" "displaymode=n;start=2024-04-02%2008:00;end=now;target=lan.$target"
        # The picture's name holds a process id.
        picture=$(grep -o 'img/__navcache/[0-9_]*.png' "$out/$navigator.html")
        mv "$picture" "$out/$navigator.png"
        sed -i "s,$picture,$navigator.png," "$out/$navigator.html"
    done
    cp -r img "$out/"
}
compare_modes
