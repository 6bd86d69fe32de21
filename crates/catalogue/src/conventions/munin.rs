//! Munin writes `GROUP/HOST-PLUGIN-FIELD-T.rrd`, where `T` is the first letter of the type. Each
//! file has one source, called `42`.

use super::{Column, Meaning, Place, Role, Unit, in_words, plain, share};

/// A plugin, its topic and its unit. One that ends in `_` is followed by an instance.
const PLUGINS: &[(&str, &str, Unit)] = &[
    ("acpi", "Temperature", Unit::CELSIUS),
    ("apache_accesses", "Apache requests", Unit::count("requests per second")),
    ("apache_volume", "Apache traffic", Unit::BYTE_RATE),
    ("cpu", "CPU", Unit::PERCENT),
    ("df", "Disk usage", Unit::PERCENT),
    ("df_abs", "Disk usage", Unit::BYTES.converted(1024.0, 1.0)),
    ("df_inode", "Inode usage", Unit::PERCENT),
    ("diskstats_iops", "Disk operations", Unit::count("operations per second")),
    ("diskstats_latency", "Disk latency", Unit::SECONDS),
    ("diskstats_throughput", "Disk traffic", Unit::BYTE_RATE),
    ("diskstats_utilization", "Disk busy", Unit::PERCENT),
    ("entropy", "Entropy", Unit::COUNT),
    ("forks", "Forks", Unit::RATE),
    ("fw_packets", "Firewall", Unit::count("packets per second")),
    ("hddtemp_smartctl", "Disk temperature", Unit::CELSIUS),
    ("if_err_", "Errors", Unit::count("packets per second")),
    ("if_", "Traffic", Unit::TRAFFIC),
    ("irqstats", "Interrupts", Unit::RATE),
    ("load", "Load average", Unit::COUNT),
    ("memory", "Memory", Unit::BYTES),
    ("nfs_client", "NFS client", Unit::count("requests per second")),
    ("processes", "Processes", Unit::count("processes")),
    ("sensors_temp", "Temperature", Unit::CELSIUS),
    ("swap", "Swapping", Unit::count("pages per second")),
    ("threads", "Threads", Unit::count("threads")),
    ("uptime", "Uptime", Unit::DAYS),
    ("users", "Users", Unit::count("users")),
];

/// The fields of `memory` that add up. The others overlap them.
const MEMORY: [&str; 9] =
    ["apps", "page_tables", "per_cpu", "swap_cache", "slab", "cached", "buffers", "free", "swap"];

pub fn meanings(place: &Place, columns: &[Column]) -> Option<Vec<Meaning>> {
    let [column] = columns else { return None };
    let parts: Vec<&str> = place.stem.split('-').collect();
    let [ref head @ .., field, "g" | "d" | "c" | "a"] = parts[..] else { return None };
    if column.name != "42" || head.len() < 2 {
        return None;
    }
    // A host may have dashes in its name, and a plugin may have graphs under it.
    let known = (1..head.len()).rev().find_map(|at| Some((at, plugin(head[at])?)));
    let at = known.map_or(head.len() - 1, |(at, _)| at);
    let (topic, unit, instance) = match known {
        Some((_, ((_, topic, unit), instance))) => ((*topic).to_owned(), unit.clone(), instance),
        None => (in_words(head[at]), plain(place, column).unit, ""),
    };
    let name = match (&*topic, field) {
        ("Traffic", "down") => "In".to_owned(),
        ("Traffic", "up") => "Out".to_owned(),
        ("Disk usage" | "Inode usage", path) if path.starts_with('_') => path.replace('_', "/"),
        _ => field.to_owned(),
    };
    let adds_up = match head[at] {
        "cpu" | "irqstats" | "nfs_client" => true,
        "memory" => MEMORY.contains(&field),
        "processes" => field != "processes",
        _ => false,
    };
    let instance = [&[instance], &head[at + 1..]].concat().join(" ").trim().to_owned();
    let role = if adds_up { share(field) } else { Role::Plain };
    Some(vec![Meaning { host: head[..at].join("-"), topic, instance, name, unit, role }])
}

/// Its row in the table, and its instance.
fn plugin(name: &str) -> Option<(&'static (&'static str, &'static str, Unit), &str)> {
    PLUGINS.iter().find_map(|row| {
        let instance = name.strip_prefix(row.0)?;
        (instance.is_empty() != row.0.ends_with('_')).then_some((row, instance))
    })
}
