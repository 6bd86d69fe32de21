#!/usr/bin/env bash
# gather.sh FOLDER SECONDS: runs Debian's collectd, Munin and MRTG on this machine for so long, and leaves
# their files in FOLDER/collectd, FOLDER/munin and FOLDER/mrtg. None of them opens a socket.
set -euo pipefail
mkdir -p "$1" && cd "$1" && chmod a+rx .
work=$PWD seconds=$2

# Installing them would add services and cron jobs.
download=(apt-get -qq -o APT::Sandbox::User="$(id -un)" download collectd-core munin-plugins-core mrtg)
"${download[@]}" || { apt-get -qq update && "${download[@]}"; }
for package in ./*.deb; do dpkg-deb --extract "$package" root && rm "$package"; done

cat > collectd.conf << END
Hostname "web1"
Interval 1
BaseDir "$work"
PIDFile "$work/collectd.pid"
PluginDir "$work/root/usr/lib/collectd"
TypesDB "$work/root/usr/share/collectd/types.db"
$(printf 'LoadPlugin %s\n' contextswitch cpu df disk entropy interface irq load memory processes rrdtool swap uptime users)
<Plugin rrdtool>
  DataDir "$work/collectd"
</Plugin>
END
timeout --preserve-status "$seconds" root/usr/sbin/collectd -f -C collectd.conf 2> collectd.log &

# Munin's master runs this in the place of a connection to a node.
mkdir -p plugins munin/state
for plugin in cpu memory load df processes forks swap uptime interrupts open_files threads; do
    ln -s "$work/root/usr/share/munin/plugins/$plugin" plugins
done
device=$(sed -nE 's/^ *([^ :]+):.*/\1/p' /proc/net/dev | tail -n 1)
for plugin in if_ if_err_; do ln -s "$work/root/usr/share/munin/plugins/$plugin" "plugins/$plugin$device"; done
cat > node << END
#!/usr/bin/env bash
export MUNIN_LIBDIR=/usr/share/munin MUNIN_PLUGSTATE=$work/munin/state MUNIN_STATEFILE=$work/munin/state/plugin
echo '# munin node at gpu-cpu-01'
while read -r command plugin; do
    case \$command in
        cap) echo cap ;;
        list) ls $work/plugins | xargs ;;
        config) "$work/plugins/\$plugin" config; echo 'update_rate 5'; echo 'graph_data_size custom 3600'; echo . ;;
        fetch) "$work/plugins/\$plugin"; echo . ;;
        quit) exit ;;
        *) echo '# Unknown command' ;;
    esac 2> /dev/null
done
END
chmod +x node
cat > munin.conf << END
dbdir $work/munin
htmldir $work/munin/www
logdir $work/munin/state
rundir $work/munin/state
cgitmpdir $work/munin/state
graph_strategy cgi
fork no
[lan;gpu-cpu-01]
address cmd://$work/node
END
as_munin=()
if [ "$UID" -eq 0 ]; then
    chown -R munin munin
    as_munin=(setpriv --reuid munin --regid munin --clear-groups)
fi

# Two counters that rise by 1,000 and 250 a second: one of bytes, and one of a processor's hundredths.
mkdir -p mrtg
cat > counter << 'END'
#!/bin/sh
printf '%s\n' $(($(date +%s) % 1000000 * $1)) $(($(date +%s) % 1000000 * $2)) 'up' 'here'
END
chmod +x counter
cat > mrtg/mrtg.cfg << END
WorkDir: $work/mrtg
LogFormat: rrdtool
Interval: 0:05
Target[port]: \`$work/counter 1000 250\`
MaxBytes[port]: 1250000
Options[port]: bits
Title[port]: Uplink
Target[cpu]: \`$work/counter 94 3\`
MaxBytes[cpu]: 100
Title[cpu]: Processor
YLegend[cpu]: CPU use
ShortLegend[cpu]: %
LegendI[cpu]: &nbsp;User:
LegendO[cpu]: &nbsp;System:
END

update_munin() { "${as_munin[@]}" /usr/share/munin/munin-update --config munin.conf; }

end=$((SECONDS + seconds))
while [ "$SECONDS" -lt "$end" ]; do
    update_munin
    LANG=C PERL5LIB=$work/root/usr/share/perl5 root/usr/bin/mrtg mrtg/mrtg.cfg --lock-file "$work/mrtg.lock" \
        --confcache-file "$work/mrtg.ok" 2>> mrtg.log || true
    sleep 2
done
# Munin passes over a plug-in that it asked within its update rate, and leaves that out of its datafile.
sleep 5
update_munin
wait
