//! collectd writes `HOST/PLUGIN[-INSTANCE]/TYPE[-INSTANCE].rrd`. The type fixes the names of the
//! sources, as its `types.db` lists them, and what they measure.

use rrdgraph_base::track::Kind;

use super::{Column, Meaning, Place, Quantity, Role, in_words, plain, share};
use crate::quantity::Prefixes::{Decimal, None as Never};

const VALUE: &[&str] = &["value"];
const RX_TX: &[&str] = &["rx", "tx"];
const READ_WRITE: &[&str] = &["read", "write"];

/// A type, its sources, its topic and its quantity. Without a topic, the plugin gives one.
const TYPES: &[(&str, &[&str], &str, Quantity)] = &[
    ("apache_bytes", VALUE, "Apache traffic", Quantity::TRAFFIC),
    ("apache_requests", VALUE, "Apache requests", Quantity::rate("requests per second")),
    ("apache_scoreboard", VALUE, "Apache scoreboard", Quantity::count("slots")),
    ("bitrate", VALUE, "Bit rate", Quantity::BIT_RATE),
    ("bytes", VALUE, "", Quantity::BYTES),
    ("conntrack", VALUE, "Tracked connections", Quantity::count("connections")),
    ("contextswitch", VALUE, "Context switches", Quantity::RATE),
    ("cpu", VALUE, "CPU", Quantity::PERCENT),
    ("cpufreq", VALUE, "CPU frequency", Quantity::level("hertz", "Hz", Decimal)),
    ("current", VALUE, "Current", Quantity::level("amperes", "A", Decimal)),
    ("df", &["used", "free"], "Disk space", Quantity::BYTES),
    ("df_complex", VALUE, "Disk space", Quantity::BYTES),
    ("df_inodes", VALUE, "Inodes", Quantity::count("inodes")),
    (
        "disk_io_time",
        &["io_time", "weighted_io_time"],
        "Disk busy",
        Quantity::PERCENT.times(1.0 / 10.0),
    ),
    ("disk_merged", READ_WRITE, "Merged disk operations", Quantity::RATE),
    ("disk_octets", READ_WRITE, "Disk traffic", Quantity::BYTE_RATE),
    ("disk_ops", READ_WRITE, "Disk operations", Quantity::rate("operations per second")),
    ("disk_time", READ_WRITE, "Time for a disk operation", Quantity::MILLISECONDS),
    ("entropy", VALUE, "Entropy", Quantity::count("bits")),
    ("fanspeed", VALUE, "Fan speed", Quantity::level("RPM", "", Never)),
    ("fork_rate", VALUE, "Forks", Quantity::RATE),
    ("frequency", VALUE, "Frequency", Quantity::level("hertz", "Hz", Decimal)),
    ("humidity", VALUE, "Humidity", Quantity::level("%", "%", Never)),
    ("if_dropped", RX_TX, "Dropped packets", Quantity::rate("packets per second")),
    ("if_errors", RX_TX, "Errors", Quantity::rate("errors per second")),
    ("if_octets", RX_TX, "Traffic", Quantity::TRAFFIC),
    ("if_packets", RX_TX, "Packets", Quantity::rate("packets per second")),
    ("io_octets", RX_TX, "Input and output", Quantity::BYTE_RATE),
    ("irq", VALUE, "Interrupts", Quantity::RATE),
    ("load", &["shortterm", "midterm", "longterm"], "Load average", Quantity::COUNT),
    ("memory", VALUE, "Memory", Quantity::BYTES),
    ("mysql_commands", VALUE, "MySQL commands", Quantity::RATE),
    ("mysql_octets", RX_TX, "MySQL traffic", Quantity::TRAFFIC),
    ("nginx_connections", VALUE, "nginx connections", Quantity::count("connections")),
    ("nginx_requests", VALUE, "nginx requests", Quantity::rate("requests per second")),
    ("percent", VALUE, "", Quantity::PERCENT),
    ("percent_bytes", VALUE, "Disk space", Quantity::PERCENT),
    ("percent_inodes", VALUE, "Inodes", Quantity::PERCENT),
    ("ping", VALUE, "Ping", Quantity::MILLISECONDS),
    ("ping_droprate", VALUE, "Lost pings", Quantity::PERCENT.times(100.0)),
    ("ping_stddev", VALUE, "Ping deviation", Quantity::MILLISECONDS),
    ("power", VALUE, "Power", Quantity::size("watts", "W", Decimal).of_kind(Kind::Rate)),
    ("ps_cputime", &["user", "syst"], "CPU time", Quantity::PERCENT.times(1.0 / 10000.0)),
    ("ps_disk_octets", READ_WRITE, "Disk traffic", Quantity::BYTE_RATE),
    ("ps_rss", VALUE, "Resident memory", Quantity::BYTES),
    ("ps_state", VALUE, "Processes", Quantity::count("processes")),
    ("ps_vm", VALUE, "Virtual memory", Quantity::BYTES),
    ("signal_noise", VALUE, "Noise", Quantity::level("dBm", "dBm", Never)),
    ("signal_power", VALUE, "Signal", Quantity::level("dBm", "dBm", Never)),
    ("swap", VALUE, "Swap", Quantity::BYTES),
    ("tcp_connections", VALUE, "TCP connections", Quantity::count("connections")),
    ("temperature", VALUE, "Temperature", Quantity::CELSIUS),
    ("total_bytes", VALUE, "", Quantity::BYTE_RATE),
    ("uptime", VALUE, "Uptime", Quantity::DAYS.times(1.0 / 86400.0)),
    ("users", VALUE, "Users", Quantity::count("users")),
    ("voltage", VALUE, "Voltage", Quantity::level("volts", "V", Decimal)),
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
    let Some((_, _, topic, quantity)) = find(stem) else { return other_type(place, columns) };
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
            quantity: quantity.clone(),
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
