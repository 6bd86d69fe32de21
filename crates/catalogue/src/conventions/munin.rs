//! Munin writes `GROUP/HOST-PLUGIN-FIELD-T.rrd`, where `T` is the first letter of the type. Each
//! file has one source, called `42`.

use super::{Column, Meaning, Place, Quantity, Role, in_words, plain, share};

/// A plugin, its topic and its quantity. One that ends in `_` is followed by an instance.
const PLUGINS: &[(&str, &str, Quantity)] = &[
    ("acpi", "Temperature", Quantity::CELSIUS),
    ("apache_accesses", "Apache requests", Quantity::rate("requests per second")),
    ("apache_volume", "Apache traffic", Quantity::BYTE_RATE),
    ("cpu", "CPU", Quantity::PERCENT),
    ("df", "Disk usage", Quantity::PERCENT),
    ("df_abs", "Disk usage", Quantity::BYTES.times(1024.0)),
    ("df_inode", "Inode usage", Quantity::PERCENT),
    ("diskstats_iops", "Disk operations", Quantity::rate("operations per second")),
    ("diskstats_latency", "Disk latency", Quantity::SECONDS),
    ("diskstats_throughput", "Disk traffic", Quantity::BYTE_RATE),
    ("diskstats_utilization", "Disk busy", Quantity::PERCENT),
    ("entropy", "Entropy", Quantity::COUNT),
    ("forks", "Forks", Quantity::RATE),
    ("fw_packets", "Firewall", Quantity::rate("packets per second")),
    ("hddtemp_smartctl", "Disk temperature", Quantity::CELSIUS),
    ("if_err_", "Errors", Quantity::rate("packets per second")),
    ("if_", "Traffic", Quantity::TRAFFIC),
    ("irqstats", "Interrupts", Quantity::RATE),
    ("load", "Load average", Quantity::COUNT),
    ("memory", "Memory", Quantity::BYTES),
    ("nfs_client", "NFS client", Quantity::rate("requests per second")),
    ("processes", "Processes", Quantity::count("processes")),
    ("sensors_temp", "Temperature", Quantity::CELSIUS),
    ("swap", "Swapping", Quantity::rate("pages per second")),
    ("threads", "Threads", Quantity::count("threads")),
    ("uptime", "Uptime", Quantity::DAYS),
    ("users", "Users", Quantity::count("users")),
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
    let (topic, quantity, instance) = match known {
        Some((_, ((_, topic, quantity), instance))) => {
            ((*topic).to_owned(), quantity.clone(), instance)
        }
        None => (in_words(head[at]), plain(place, column).quantity, ""),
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
    Some(vec![Meaning { host: head[..at].join("-"), topic, instance, name, quantity, role }])
}

/// Its row in the table, and its instance.
fn plugin(name: &str) -> Option<(&'static (&'static str, &'static str, Quantity), &str)> {
    PLUGINS.iter().find_map(|row| {
        let instance = name.strip_prefix(row.0)?;
        (instance.is_empty() != row.0.ends_with('_')).then_some((row, instance))
    })
}
