#!/usr/bin/env bash
# prometheus.sh FOLDER [FLAG...]
# Becomes a Prometheus that holds FOLDER/data.om (OpenMetrics), scrapes nothing, and listens on a
# free port of 127.0.0.1, which its log on stderr names. Without a Prometheus on PATH, it unpacks
# Debian's into target/.
set -euo pipefail

unpacked=$(realpath -m "$(dirname "$0")/../../../target/prometheus")
PATH=$PATH:$unpacked/usr/bin
mkdir -p "$unpacked"
(
    flock 9
    hash prometheus promtool 2>/dev/null && exit
    cd "$unpacked"
    apt-get download -qq prometheus || { apt-get update -qq && apt-get download -qq prometheus; }
    dpkg -x prometheus_*.deb .
    rm prometheus_*.deb
) 9>"$unpacked/lock" >&2

cd "$1"
shift
echo 'global: {}' >empty.yml
promtool tsdb create-blocks-from --max-block-duration=2400h openmetrics data.om tsdb >&2
exec prometheus --config.file=empty.yml --storage.tsdb.path=tsdb \
    --storage.tsdb.retention.time=100y --web.listen-address=127.0.0.1:0 "$@"
