#!/usr/bin/env bash
# collectd.sh FOLDER SECONDS: runs Debian's collectd on this machine for so long, and leaves its files
# in FOLDER/here. It opens no socket, and is unpacked into target/, as installing it would add a service.
set -euo pipefail

unpacked=$(realpath -m "$(dirname "$0")/../../target/collectd")
mkdir -p "$unpacked" "$1"
cd "$unpacked"
if [ ! -e usr/sbin/collectd ]; then
    apt-get download -qq collectd-core || { apt-get update -qq && apt-get download -qq collectd-core; }
    dpkg -x collectd-core_*.deb .
    rm collectd-core_*.deb
fi

cat >"$1/collectd.conf" <<END
Hostname "here"
Interval 1
BaseDir "$1"
PluginDir "$unpacked/usr/lib/collectd"
TypesDB "$unpacked/usr/share/collectd/types.db"
$(printf 'LoadPlugin %s\n' contextswitch cpu interface load memory processes rrdtool)
<Plugin interface>
  Interface "lo"
</Plugin>
<Plugin rrdtool>
  DataDir "$1"
</Plugin>
END
exec timeout --preserve-status "$2" usr/sbin/collectd -f -C "$1/collectd.conf"
