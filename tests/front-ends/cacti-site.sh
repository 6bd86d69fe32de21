# shellcheck shell=bash
# Brings up a private Cacti, for cacti.sh and the benchmark. The database has only a socket, the
# web server listens on 127.0.0.1, discovery is off, and the one device has no SNMP or ping.
# shellcheck source=tests/front-ends/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh" cacti "$1"

sql() { mariadb --no-defaults -S "$work/db.sock" -uroot -N "$@"; }
setting() { sql cacti -e "REPLACE INTO settings VALUES ('$1', '$2')"; }

start_database() {
    local options=(--no-defaults --datadir="$work/db" --user="$(id -un)"
        --innodb-flush-log-at-trx-commit=0 --innodb-log-file-size=16M)
    mariadb-install-db "${options[@]}" --auth-root-authentication-method=normal --skip-test-db \
        --skip-name-resolve > db.log 2>&1
    /usr/sbin/mariadbd "${options[@]}" --skip-networking --socket="$work/db.sock" \
        --character-set-server=utf8mb4 --collation-server=utf8mb4_unicode_ci >> db.log 2>&1 &
    servers+=($!)
    for _ in {1..300}; do
        sql -e 'CREATE DATABASE cacti' 2> /dev/null && break
        sleep .2
    done
    # The installer wants some zone to be known.
    sql mysql -e "INSERT INTO time_zone VALUES (1, 'N'); INSERT INTO time_zone_name VALUES ('UTC', 1);
        INSERT INTO time_zone_transition_type VALUES (1, 0, 0, 0, 'UTC')"
    sql cacti < root/usr/share/cacti/conf_templates/cacti.sql
    sql cacti -e "UPDATE automation_networks SET enabled='', subnet_range='127.0.0.1/32';
        UPDATE user_auth SET must_change_password='' WHERE id=1"
}

# install_site RRDTOOL
install_site() {
    ln -s /usr/share/php root/usr/share/php
    site=$work/root/usr/share/cacti/site
    rm "$site"/{cache,log,rra,include/config.php}
    mkdir -p ini sessions "$site"/{log,rra,cache/{boost,mibcache,realtime,spikekill}}
    ln -s ../cli "$site/cli"
    cat > "$site/include/config.php" << END
<?php
\$database_type = 'mysql'; \$database_default = 'cacti'; \$database_hostname = '$work/db.sock';
\$database_port = 3306; \$database_username = 'root'; \$database_password = '';
\$database_retries = 2; \$database_ssl = false;
\$poller_id = 1; \$url_path = '/'; \$cacti_session_name = 'Cacti'; \$path_csrf_secret = '$work/csrf.php';
END
    printf '%s\n' date.timezone=UTC memory_limit=512M max_execution_time=120 \
        "session.save_path=$work/sessions" > ini/cacti.ini
    export PHP_INI_SCAN_DIR=":$work/ini"
    setting path_cactilog "$site/log/cacti.log"
    setting path_stderrlog "$site/log/stderr.log"
    php "$site/../cli/install_cacti.php" --accept-eula --install --force --mode=1 --profile=1 \
        --automationmode=0 --automationrange=127.0.0.1/32 --path=rrdtool:"$1" \
        --template=Local_Linux_Machine.xml.gz:1 > install.log 2>&1
    grep -q 'Installation has now completed' install.log || fail "$(cat install.log)"
    # The installer logs PHP warnings of its own.
    : > "$site/log/cacti.log"
    sql cacti -e "UPDATE host SET hostname='127.0.0.1'; UPDATE poller_item SET hostname='127.0.0.1'"
    # Graph 4, of memory, gets the 95th percentile that a bill would have.
    sql cacti -e "UPDATE graph_templates_item SET text_format = '95th: |95:bits:0:max:2|'
        WHERE local_graph_id = 4 AND text_format LIKE 'Maximum%'"
}

# The poller creates and updates the files. Then each gets a day of history in the same layout.
poll() {
    php "$site/poller.php" --force > poller.log 2>&1
    now=$(($(date +%s) / 300 * 300))
    for file in "$site"/rra/*.rrd; do
        rrdtool create "$file.new" --template "$file" --step 300 --start $((now - 90000))
        awk -v sources="$(rrdtool info "$file" | grep -c '\.index =')" -v now="$now" 'BEGIN {
            for (time = now - 89700; time <= now; time += 300) {
                printf "%d", time
                for (i = 1; i <= sources; i++) printf ":%.2f", 5 * i + 4 * sin((time - now) / (3000 * i))
                print ""
            }
        }' | xargs rrdtool update "$file.new"
        mv "$file.new" "$file"
    done
}

start_web_server() {
    php -S 127.0.0.1:0 -t "$site" > web.log 2>&1 &
    web_server=$!
    servers+=("$web_server")
    for _ in {1..300}; do
        address=$(grep -om1 'http://127.0.0.1:[0-9]*' web.log) && return
        sleep .1
    done
    fail "$(cat web.log)"
}

get() { curl -fsS --noproxy '*' -b jar -c jar "$address/$1" "${@:2}"; }

# get_graph PAGE ID [OPTION...]
get_graph() { get "$1?local_graph_id=$2&rra_id=0&graph_start=$((now - 86400))&graph_end=$now" "${@:3}"; }

# use RRDTOOL: Cacti keeps the path in the session, so this logs in anew.
use() {
    setting path_rrdtool "$1"
    rm -f jar
    local token
    token=$(get index.php | grep -o 'sid:[^"]*' | sed -n 1p)
    get index.php -d action=login -d login_username=admin -d login_password=admin \
        --data-urlencode "__csrf_magic=$token" > /dev/null
}

# bring_up RRDTOOL
bring_up() {
    unpack cacti
    start_database
    install_site "$1"
    poll
    start_web_server
}
