//! collectd writes `HOST/PLUGIN[-INSTANCE]/TYPE[-INSTANCE].rrd`. The type fixes the names of the sources,
//! as its `types.db` lists them, but the plug-in decides their unit: `frequency` is hertz from a UPS, and
//! megahertz from turbostat. So a unit is given only to the pairs that are listed here.

use rrdgraph_base::track::Kind;

use super::Place;
use crate::description::Column;
use crate::meaning::Instances::{self, Apart, Averaged, Fullness, Together};
use crate::meaning::Rank::{
    self, Detail, Disk, Load, Memory, Other, Processor, Space, Traffic, Trouble,
};
use crate::meaning::{Meaning, Role};
use crate::quantity::Prefixes::{Decimal, None as Never};
use crate::quantity::Quantity;

struct Row {
    /// With spaces between. None are named if the type itself says its unit.
    plugins: &'static str,
    kind: &'static str,
    topic: &'static str,
    quantity: Quantity,
    rank: Rank,
    instances: Instances,
    /// Its type instances or its sources add up.
    is_whole: bool,
}

const fn row(
    (plugins, kind): (&'static str, &'static str),
    topic: &'static str,
    quantity: Quantity,
    rank: Rank,
    instances: Instances,
) -> Row {
    Row { plugins, kind, topic, quantity, rank, instances, is_whole: false }
}

impl Row {
    const fn stacked(mut self) -> Self {
        self.is_whole = true;
        self
    }
}

const PERCENT: Quantity = Quantity::PERCENT;
const BYTES: Quantity = Quantity::BYTES;
const PACKETS: Quantity = Quantity::rate("packets per second");
const REQUESTS: Quantity = Quantity::rate("requests per second");
const CONNECTIONS: Quantity = Quantity::count("connections");
const HERTZ: Quantity = Quantity::level("hertz", "Hz", Decimal);
const SENSORS: &str = "sensors thermal hddtemp ipmi mbmon apcups nut";

#[rustfmt::skip]
const ROWS: &[Row] = &[
    row(("cpu", "cpu"), "CPU", PERCENT, Processor, Averaged).stacked(),
    row(("cpu", "percent"), "CPU", PERCENT, Processor, Averaged).stacked(),
    row(("load", "load"), "Load average", Quantity::COUNT, Load, Apart),
    row(("memory", "memory"), "Memory", BYTES, Memory, Apart).stacked(),
    row(("memory", "percent"), "Memory in percent", PERCENT, Memory, Apart).stacked(),
    row(("swap", "swap"), "Swap", BYTES, Memory, Apart).stacked(),
    row(("swap", "percent"), "Swap in percent", PERCENT, Memory, Apart).stacked(),
    // Pages, or bytes under `ReportBytes`.
    row(("swap", "swap_io"), "Swapping", Quantity::RATE, Trouble, Apart),
    row(("df", "df"), "Disk space", BYTES, Space, Fullness).stacked(),
    row(("df", "df_complex"), "Disk space", BYTES, Space, Fullness).stacked(),
    row(("df", "percent_bytes"), "Disk space in percent", PERCENT, Space, Fullness).stacked(),
    row(("df", "df_inodes"), "Inodes", Quantity::count("inodes"), Space, Fullness).stacked(),
    row(("df", "percent_inodes"), "Inodes in percent", PERCENT, Detail, Fullness).stacked(),
    row(("", "if_octets"), "Traffic", Quantity::TRAFFIC, Traffic, Apart),
    row(("", "if_packets"), "Packets", PACKETS, Detail, Apart),
    row(("", "if_errors"), "Network errors", Quantity::rate("errors per second"), Trouble, Together),
    row(("", "if_dropped"), "Dropped packets", PACKETS, Trouble, Together),
    row(("", "disk_octets"), "Disk traffic", Quantity::BYTE_RATE, Disk, Together),
    row(("", "disk_ops"), "Disk operations", Quantity::rate("operations per second"), Disk, Together),
    // Milliseconds in each second.
    row(("disk", "disk_io_time"), "Disk busy", PERCENT.times(0.1), Disk, Together),
    row(("disk", "disk_time"), "Time for a disk operation", Quantity::MILLISECONDS, Detail, Together),
    row(("disk", "disk_merged"), "Merged disk operations", Quantity::RATE, Detail, Together),
    row(("disk", "pending_operations"), "Pending disk operations", Quantity::COUNT, Detail, Together),
    row(("processes", "ps_state"), "Processes", Quantity::count("processes"), Other, Apart).stacked(),
    row(("processes", "fork_rate"), "Forks", Quantity::RATE, Other, Apart),
    // Microseconds in each second.
    row(("processes", "ps_cputime"), "CPU time", PERCENT.times(1e-4), Other, Apart).stacked(),
    row(("processes", "ps_rss"), "Resident memory", BYTES, Other, Together),
    row(("processes", "ps_vm"), "Virtual memory", BYTES, Detail, Together),
    row(("processes", "io_octets"), "Input and output", Quantity::BYTE_RATE, Detail, Together),
    row(("contextswitch", "contextswitch"), "Context switches", Quantity::RATE, Other, Apart),
    row(("irq", "irq"), "Interrupts", Quantity::RATE, Detail, Apart).stacked(),
    row(("entropy", "entropy"), "Entropy", Quantity::count("bits"), Detail, Apart),
    row(("uptime", "uptime"), "Uptime", Quantity::DAYS.times(1.0 / 86400.0), Detail, Apart),
    row(("users", "users"), "Users", Quantity::count("users"), Detail, Apart),
    row(("conntrack", "conntrack"), "Tracked connections", CONNECTIONS, Other, Apart),
    row(("tcpconns", "tcp_connections"), "TCP connections", CONNECTIONS, Other, Apart).stacked(),
    row(("ping", "ping"), "Ping", Quantity::MILLISECONDS, Other, Apart),
    row(("ping", "ping_stddev"), "Ping deviation", Quantity::MILLISECONDS, Detail, Apart),
    row(("ping", "ping_droprate"), "Lost pings", PERCENT.times(100.0), Trouble, Apart),
    row((SENSORS, "temperature"), "Temperature", Quantity::CELSIUS, Other, Together),
    row((SENSORS, "fanspeed"), "Fan speed", Quantity::level("RPM", "", Never), Other, Together),
    row((SENSORS, "voltage"), "Voltage", Quantity::level("volts", "V", Decimal), Other, Together),
    row((SENSORS, "current"), "Current", Quantity::level("amperes", "A", Decimal), Other, Together),
    row(("sensors ipmi turbostat", "power"), "Power", Quantity::size("watts", "W", Decimal).of_kind(Kind::Rate), Other, Together),
    row(("apcups nut", "frequency"), "Frequency", HERTZ, Other, Together),
    row(("cpufreq", "cpufreq"), "CPU frequency", HERTZ, Detail, Together),
    row(("turbostat", "frequency"), "CPU frequency", HERTZ.times(1e6), Detail, Together),
    row(("powerdns", "latency"), "PowerDNS latency", Quantity::MILLISECONDS, Other, Apart),
    // Nanoseconds in each second. A guest's sizes overlap, and so are no stack.
    row(("virt", "virt_cpu_total"), "CPU", PERCENT.times(1e-7), Processor, Together),
    row(("virt", "virt_vcpu"), "Virtual CPUs", PERCENT.times(1e-7), Detail, Apart),
    row(("virt", "memory"), "Memory", BYTES, Memory, Apart),
    row(("apache", "apache_bytes"), "Apache traffic", Quantity::TRAFFIC, Other, Apart),
    row(("apache", "apache_requests"), "Apache requests", REQUESTS, Other, Apart),
    row(("apache", "apache_scoreboard"), "Apache scoreboard", Quantity::count("slots"), Other, Apart).stacked(),
    row(("nginx", "nginx_connections"), "nginx connections", CONNECTIONS, Other, Apart),
    row(("nginx", "nginx_requests"), "nginx requests", REQUESTS, Other, Apart),
    row(("mysql", "mysql_commands"), "MySQL commands", Quantity::RATE, Other, Apart).stacked(),
    row(("mysql", "mysql_octets"), "MySQL traffic", Quantity::TRAFFIC, Other, Apart),
    row(("wireless iwinfo", "signal_power"), "Signal", Quantity::level("dBm", "dBm", Never), Other, Together),
    row(("wireless iwinfo", "signal_noise"), "Noise", Quantity::level("dBm", "dBm", Never), Other, Together),
];

/// The sources that the types above may have.
const SOURCES: [&[&str]; 7] = [
    &["value"],
    &["rx", "tx"],
    &["read", "write"],
    &["used", "free"],
    &["user", "syst"],
    &["io_time", "weighted_io_time"],
    &["shortterm", "midterm", "longterm"],
];

const NAMES: [(&str, &str); 7] = [
    ("rx", "In"),
    ("tx", "Out"),
    ("shortterm", "1 minute"),
    ("midterm", "5 minutes"),
    ("longterm", "15 minutes"),
    ("syst", "system"),
    ("io_time", ""),
];

pub fn meanings(place: &Place) -> Option<Vec<Meaning>> {
    if !SOURCES.iter().any(|sources| place.has_sources(sources)) {
        return None;
    }
    let find = |plugin: &str, stem: &str| {
        let (plugin, kind) = (split(plugin).0, split(stem).0);
        let has = |row: &Row| row.plugins.split(' ').any(|it| it.is_empty() || it == plugin);
        ROWS.iter().find(|row| row.kind == kind && has(row))
    };
    // A tree that was copied into one folder has a dot for the last slash.
    let (plugin, stem, host) = match place.stem.split_once('.') {
        Some((plugin, stem)) if find(plugin, stem).is_some() => (plugin, stem, ""),
        _ => (place.folder(0), place.stem, place.folder(1)),
    };
    let Some(row) = find(plugin, stem) else { return unlisted(place) };
    let (instance, type_instance) = (split(plugin).1, split(stem).1);
    let meaning = |column: &Column| {
        let renamed = NAMES.iter().find(|(source, _)| *source == column.name);
        let (name, instance) = match renamed.map_or(&*column.name, |(_, name)| name) {
            "value" => (type_instance, instance.to_owned()),
            name => (name, [instance, type_instance].join(" ").trim().to_owned()),
        };
        // These two overlap the other parts.
        let adds_up = row.is_whole && !matches!(name, "available" | "total");
        let meaning = Meaning {
            host: host.to_owned(),
            topic: row.topic.to_owned(),
            role: if adds_up { Role::of_part(name) } else { Role::Plain },
            rank: if row.rank == Traffic && instance == "lo" { Detail } else { row.rank },
            instances: row.instances,
            instance,
            ..Meaning::new(name, row.quantity.clone())
        };
        if name != "weighted_io_time" {
            return meaning;
        }
        // The milliseconds that all requests together have waited in each second.
        let (topic, quantity) = ("Disk queue".to_owned(), Quantity::count("requests").times(0.001));
        Meaning { topic, quantity, name: String::new(), rank: Detail, ..meaning }
    };
    Some(place.each(meaning))
}

/// A lone source called `value` says less than the name of its file.
fn unlisted(place: &Place) -> Option<Vec<Meaning>> {
    let ([column], (kind, name)) = (place.columns, split(place.stem)) else { return None };
    Some(vec![Meaning { name: name.to_owned(), instance: kind.to_owned(), ..place.plain(column) }])
}

/// A name and its instance.
fn split(name: &str) -> (&str, &str) {
    name.split_once('-').unwrap_or((name, ""))
}
