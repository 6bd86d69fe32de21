#!/usr/bin/env bash
# nginx.sh FOLDER
# Becomes an nginx that is configured by FOLDER/nginx.conf, and writes only there. Without an nginx
# on PATH, it unpacks Debian's into target/: installing it would start a service on every address.
set -euo pipefail

unpacked=$(realpath -m "$(dirname "$0")/../../../target/nginx")
PATH=$PATH:$unpacked/usr/sbin
mkdir -p "$unpacked"
(
    flock 9
    hash nginx 2>/dev/null && exit
    cd "$unpacked"
    apt-get download -qq nginx || { apt-get update -qq && apt-get download -qq nginx; }
    dpkg -x nginx_*.deb .
    rm nginx_*.deb
) 9>"$unpacked/lock" >&2

exec nginx -p "$1" -c nginx.conf -e stderr -g 'daemon off; master_process off; pid nginx.pid;'
