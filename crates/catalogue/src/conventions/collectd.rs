//! collectd writes `HOST/PLUGIN[-INSTANCE]/TYPE[-INSTANCE].rrd`. The type fixes the names of the
//! sources, as its `types.db` lists them, and what they measure.

use super::{Column, Meaning, Place, Role, Unit, in_words, plain, share};
use crate::units::Prefixes::{Decimal, None as Never};

const VALUE: &[&str] = &["value"];
const RX_TX: &[&str] = &["rx", "tx"];
const READ_WRITE: &[&str] = &["read", "write"];

/// A type, its sources, its topic and its unit. Without a topic, the plugin gives one.
const TYPES: &[(&str, &[&str], &str, Unit)] = &[
    ("apache_bytes", VALUE, "Apache traffic", Unit::TRAFFIC),
    ("apache_requests", VALUE, "Apache requests", Unit::count("requests per second")),
    ("apache_scoreboard", VALUE, "Apache scoreboard", Unit::count("slots")),
    ("bitrate", VALUE, "Bit rate", Unit::BIT_RATE),
    ("bytes", VALUE, "", Unit::BYTES),
    ("conntrack", VALUE, "Tracked connections", Unit::count("connections")),
    ("contextswitch", VALUE, "Context switches", Unit::RATE),
    ("cpu", VALUE, "CPU", Unit::PERCENT),
    ("cpufreq", VALUE, "CPU frequency", Unit::level("hertz", "Hz", Decimal)),
    ("current", VALUE, "Current", Unit::level("amperes", "A", Decimal)),
    ("df", &["used", "free"], "Disk space", Unit::BYTES),
    ("df_complex", VALUE, "Disk space", Unit::BYTES),
    ("df_inodes", VALUE, "Inodes", Unit::count("inodes")),
    (
        "disk_io_time",
        &["io_time", "weighted_io_time"],
        "Disk busy",
        Unit::PERCENT.converted(1.0, 10.0),
    ),
    ("disk_merged", READ_WRITE, "Merged disk operations", Unit::RATE),
    ("disk_octets", READ_WRITE, "Disk traffic", Unit::BYTE_RATE),
    ("disk_ops", READ_WRITE, "Disk operations", Unit::count("operations per second")),
    ("disk_time", READ_WRITE, "Time for a disk operation", Unit::MILLISECONDS),
    ("entropy", VALUE, "Entropy", Unit::count("bits")),
    ("fanspeed", VALUE, "Fan speed", Unit::level("RPM", "", Never)),
    ("fork_rate", VALUE, "Forks", Unit::RATE),
    ("frequency", VALUE, "Frequency", Unit::level("hertz", "Hz", Decimal)),
    ("humidity", VALUE, "Humidity", Unit::level("%", "%", Never)),
    ("if_dropped", RX_TX, "Dropped packets", Unit::count("packets per second")),
    ("if_errors", RX_TX, "Errors", Unit::count("errors per second")),
    ("if_octets", RX_TX, "Traffic", Unit::TRAFFIC),
    ("if_packets", RX_TX, "Packets", Unit::count("packets per second")),
    ("io_octets", RX_TX, "Input and output", Unit::BYTE_RATE),
    ("irq", VALUE, "Interrupts", Unit::RATE),
    ("load", &["shortterm", "midterm", "longterm"], "Load average", Unit::COUNT),
    ("memory", VALUE, "Memory", Unit::BYTES),
    ("mysql_commands", VALUE, "MySQL commands", Unit::RATE),
    ("mysql_octets", RX_TX, "MySQL traffic", Unit::TRAFFIC),
    ("nginx_connections", VALUE, "nginx connections", Unit::count("connections")),
    ("nginx_requests", VALUE, "nginx requests", Unit::count("requests per second")),
    ("percent", VALUE, "", Unit::PERCENT),
    ("percent_bytes", VALUE, "Disk space", Unit::PERCENT),
    ("percent_inodes", VALUE, "Inodes", Unit::PERCENT),
    ("ping", VALUE, "Ping", Unit::MILLISECONDS),
    ("ping_droprate", VALUE, "Lost pings", Unit::PERCENT.converted(100.0, 1.0)),
    ("ping_stddev", VALUE, "Ping deviation", Unit::MILLISECONDS),
    ("power", VALUE, "Power", Unit::amount("watts", "W", Decimal)),
    ("ps_cputime", &["user", "syst"], "CPU time", Unit::PERCENT.converted(1.0, 10000.0)),
    ("ps_disk_octets", READ_WRITE, "Disk traffic", Unit::BYTE_RATE),
    ("ps_rss", VALUE, "Resident memory", Unit::BYTES),
    ("ps_state", VALUE, "Processes", Unit::count("processes")),
    ("ps_vm", VALUE, "Virtual memory", Unit::BYTES),
    ("signal_noise", VALUE, "Noise", Unit::level("dBm", "dBm", Never)),
    ("signal_power", VALUE, "Signal", Unit::level("dBm", "dBm", Never)),
    ("swap", VALUE, "Swap", Unit::BYTES),
    ("tcp_connections", VALUE, "TCP connections", Unit::count("connections")),
    ("temperature", VALUE, "Temperature", Unit::CELSIUS),
    ("total_bytes", VALUE, "", Unit::BYTE_RATE),
    ("uptime", VALUE, "Uptime", Unit::DAYS.converted(1.0, 86400.0)),
    ("users", VALUE, "Users", Unit::count("users")),
    ("voltage", VALUE, "Voltage", Unit::level("volts", "V", Decimal)),
];

/// The topics whose instances or sources are the parts of a whole.
const WHOLES: [&str; 10] = [
    "Apache scoreboard",
    "CPU",
    "CPU time",
    "Disk space",
    "Inodes",
    "Memory",
    "MySQL commands",
    "Processes",
    "Swap",
    "TCP connections",
];

/// Parts that others already contain.
const SUMS: [&str; 3] = ["active", "available", "total"];

const NAMES: [(&str, &str); 6] = [
    ("rx", "In"),
    ("tx", "Out"),
    ("shortterm", "1 minute"),
    ("midterm", "5 minutes"),
    ("longterm", "15 minutes"),
    ("syst", "system"),
];

pub fn meanings(place: &Place, columns: &[Column]) -> Option<Vec<Meaning>> {
    let find = |stem: &str| {
        let fits =
            |sources: &[&str]| columns.iter().map(|it| &*it.name).eq(sources.iter().copied());
        TYPES.iter().find(|(kind, sources, ..)| *kind == split(stem).0 && fits(sources))
    };
    // A tree that was copied into one folder has a dot for the last slash.
    let (plugin, stem, host) = match place.stem.split_once('.') {
        Some((plugin, stem)) if find(stem).is_some() => (Some(plugin), stem, None),
        _ => (place.folders.first().copied(), place.stem, place.folders.get(1).copied()),
    };
    let Some((_, _, topic, unit)) = find(stem) else { return other_type(place, columns) };
    let ((plugin, instance), type_instance) = (split(plugin.unwrap_or_default()), split(stem).1);
    let topic = match (*topic, plugin) {
        ("", "cpu") => "CPU".to_owned(),
        ("", "") => in_words(split(stem).0),
        ("", plugin) => in_words(plugin),
        (topic, _) => topic.to_owned(),
    };
    let meaning = |column: &Column| {
        let renamed = NAMES.iter().find(|(source, _)| *source == column.name);
        let (name, instance) = match renamed.map_or(&*column.name, |(_, name)| name) {
            "value" => (type_instance, instance.to_owned()),
            name => (name, [instance, type_instance].join(" ").trim().to_owned()),
        };
        let adds_up = WHOLES.contains(&&*topic) && !SUMS.contains(&name);
        Meaning {
            host: host.unwrap_or_default().to_owned(),
            topic: topic.clone(),
            instance,
            name: name.to_owned(),
            unit: unit.clone(),
            role: if adds_up { share(name) } else { Role::Plain },
        }
    };
    Some(columns.iter().map(meaning).collect())
}

/// A lone source called `value` says less than the name of its file.
fn other_type(place: &Place, columns: &[Column]) -> Option<Vec<Meaning>> {
    let [column] = columns else { return None };
    let (kind, name) = split(place.stem);
    let (instance, name) = (kind.to_owned(), name.to_owned());
    (column.name == "value").then(|| vec![Meaning { instance, name, ..plain(place, column) }])
}

/// A name and its instance.
fn split(name: &str) -> (&str, &str) {
    name.split_once('-').unwrap_or((name, ""))
}
