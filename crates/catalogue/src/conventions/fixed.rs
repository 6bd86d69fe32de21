//! The collectors whose files always have the same sources, and are known by those.

use super::Place;
use crate::description::Column;
use crate::meaning::{Meaning, Rank, Role, Token};
use crate::quantity::Quantity;

pub fn meanings(place: &Place) -> Option<Vec<Meaning>> {
    [smokeping, proxmox, ganglia, pfsense].iter().find_map(|find| find(place))
}

/// `TARGET.rrd` has `uptime`, `loss`, `median`, and the round trips in seconds from `ping1` on.
fn smokeping(place: &Place) -> Option<Vec<Meaning>> {
    let names: Vec<&str> = place.columns.iter().map(|column| &*column.name).collect();
    let ["uptime", "loss", "median", ref pings @ ..] = names[..] else { return None };
    let meaning = |column: &Column| {
        let (name, quantity, role) = match &*column.name {
            "median" => ("Median", Quantity::SECONDS, Role::Median(pings.len())),
            "loss" => (
                "Loss",
                Quantity::PERCENT.times(100.0 / pings.len() as f64),
                Role::Loss(pings.len()),
            ),
            "uptime" => ("Uptime", Quantity::SECONDS, Role::Hidden),
            name => (name, Quantity::SECONDS, Role::Hidden),
        };
        Meaning {
            topic: "Latency".into(),
            name: name.into(),
            quantity,
            role,
            ..place.plain(column)
        }
    };
    let fits = !pings.is_empty() && (1..).zip(pings).all(|(n, name)| *name == format!("ping{n}"));
    fits.then(|| place.each(meaning))
}

/// `pve2-node/NODE`, `pve2-vm/ID` and `pve2-storage/NODE/STORAGE` have no endings. Processor time is a
/// share of all cores, and sizes are bytes.
fn proxmox(place: &Place) -> Option<Vec<Meaning>> {
    let has = |name: &str| place.columns.iter().any(|column| column.name == name);
    let name = place.file.rsplit('/').next()?.trim_end_matches(".rrd");
    let is_storage = place.has_sources(&["total", "used"]) && place.folder(1).starts_with("pve");
    let meaning = |column: &Column| {
        let (share, bytes) = (Quantity::PERCENT.times(100.0), Quantity::BYTES);
        let (topic, label, quantity, rank) = match &*column.name {
            "cpu" => ("CPU", "used", share, Rank::Processor),
            "iowait" => ("CPU", "waiting for I/O", share, Rank::Processor),
            "loadavg" => ("Load average", "load", Quantity::COUNT, Rank::Load),
            "memused" | "mem" => ("Memory", "used", bytes, Rank::Memory),
            "memtotal" | "maxmem" => ("Memory", "total", bytes, Rank::Memory),
            "swapused" => ("Swap", "used", bytes, Rank::Memory),
            "swaptotal" => ("Swap", "total", bytes, Rank::Memory),
            "rootused" | "disk" | "used" => ("Disk space", "used", bytes, Rank::Space),
            "roottotal" | "maxdisk" | "total" => ("Disk space", "total", bytes, Rank::Space),
            "netin" => ("Traffic", "In", Quantity::TRAFFIC, Rank::Traffic),
            "netout" => ("Traffic", "Out", Quantity::TRAFFIC, Rank::Traffic),
            "diskread" => ("Disk traffic", "read", Quantity::BYTE_RATE, Rank::Disk),
            "diskwrite" => ("Disk traffic", "write", Quantity::BYTE_RATE, Rank::Disk),
            other => (other, other, place.plain(column).quantity, Rank::Detail),
        };
        Meaning {
            host: if is_storage { place.folder(0) } else { name }.to_owned(),
            topic: topic.to_owned(),
            instance: if is_storage { name } else { "" }.to_owned(),
            role: if column.name == "maxcpu" { Role::Hidden } else { Role::Plain },
            rank,
            order: Some((label == "total").into()),
            ..Meaning::new(label, quantity)
        }
    };
    (is_storage || ["maxcpu", "cpu", "netin", "netout"].into_iter().all(has))
        .then(|| place.each(meaning))
}

/// `CLUSTER/HOST/METRIC.rrd` has `sum`. In `__SummaryInfo__` that is of `num` hosts, and a percentage is
/// their mean. Memory is in KiB.
fn ganglia(place: &Place) -> Option<Vec<Meaning>> {
    let is_summary = place.has_sources(&["sum", "num"]);
    let first = place.columns.first().filter(|_| is_summary || place.has_sources(&["sum"]))?;
    let (family, name) = place.stem.split_once('_').unwrap_or_default();
    let (topic, name, quantity, rank) = match (family, name) {
        ("cpu", "user" | "system" | "nice" | "wio" | "steal" | "idle") => {
            ("CPU", name, Quantity::PERCENT, Rank::Processor)
        }
        ("load", "one" | "five" | "fifteen") => ("Load average", name, Quantity::COUNT, Rank::Load),
        ("mem", "total" | "free" | "cached" | "buffers" | "shared") => {
            ("Memory", name, Quantity::BYTES.times(1024.0), Rank::Memory)
        }
        ("swap", "total" | "free") => ("Swap", name, Quantity::BYTES.times(1024.0), Rank::Memory),
        ("bytes", "in" | "out") => ("Traffic", name, Quantity::TRAFFIC, Rank::Traffic),
        ("pkts", "in" | "out") => {
            ("Packets", name, Quantity::rate("packets per second"), Rank::Other)
        }
        _ => (
            place.stem,
            if is_summary { "sum" } else { "" },
            place.plain(first).quantity,
            Rank::Other,
        ),
    };
    let stored =
        |source: &str| Token::Stored { file: place.file.to_owned(), source: source.to_owned() };
    let is_mean = is_summary && rank == Rank::Processor;
    let sum = Meaning {
        host: place.folder((place.folder(0) == "__SummaryInfo__").into()).to_owned(),
        topic: topic.to_owned(),
        role: if rank == Rank::Processor { Role::of_part(name) } else { Role::Plain },
        rank,
        formula: is_mean.then(|| vec![stored("sum"), stored("num"), Token::Operator("/")]),
        ..Meaning::new(name, quantity)
    };
    let count = Meaning {
        host: sum.host.clone(),
        role: Role::Hidden,
        ..Meaning::new("hosts", Quantity::COUNT)
    };
    Some([sum].into_iter().chain(is_summary.then_some(count)).collect())
}

/// `INTERFACE-traffic.rrd` counts the bytes that the filter has passed and blocked, and `-packets.rrd` the
/// packets. A `6` ends the names for IPv6.
fn pfsense(place: &Place) -> Option<Vec<Meaning>> {
    let (instance, topic, quantity, rank) = match place.stem.rsplit_once('-')? {
        (instance, "traffic") => (instance, "Traffic", Quantity::TRAFFIC, Rank::Traffic),
        (instance, "packets") => {
            (instance, "Packets", Quantity::rate("packets per second"), Rank::Other)
        }
        _ => return None,
    };
    let fits = |column: &Column| {
        ["inpass", "outpass", "inblock", "outblock"].contains(&column.name.trim_end_matches('6'))
    };
    let meaning = |column: &Column| Meaning {
        topic: topic.to_owned(),
        instance: instance.to_owned(),
        rank,
        ..Meaning::new(&column.name, quantity.clone())
    };
    place.columns.iter().all(fits).then(|| place.each(meaning))
}
