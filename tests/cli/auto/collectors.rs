//! Files that rrdtool has made in the way of each collector, from values that never change.

use super::{legend, printed};
use crate::sandbox::Sandbox;

/// Each source is a name, a type and its value; that of a counter is its rise in a second.
fn create(sandbox: &Sandbox, file: &str, sources: &[(&str, &str, f64)]) {
    const START: i64 = 1_712_144_400;
    let update = |seconds: i64| {
        let reading = |&(_, kind, value): &(_, &str, f64)| match kind {
            "GAUGE" => format!(":{value}"),
            _ => format!(":{}", value * seconds as f64),
        };
        format!(" {}{}", START + seconds, String::from_iter(sources.iter().map(reading)))
    };
    let defined = sources.iter().map(|(name, kind, _)| format!("DS:{name}:{kind}:600:0:U "));
    let (defined, updates) = (String::from_iter(defined), (1..=10).map(|row| update(300 * row)));
    let script = format!(
        "mkdir -p $(dirname {file})
         rrdtool create {file} -b {START} {defined} RRA:AVERAGE:0.5:1:600 RRA:MAX:0.5:1:600
         rrdtool update {file} {}",
        String::from_iter(updates)
    );
    printed(sandbox, &script);
}

#[test]
#[ignore = "needs rrdtool"]
fn values_are_shown_in_the_units_of_their_collector() {
    let sandbox = Sandbox::new();
    let traffic = [("rx", "DERIVE", 125_000.0), ("tx", "DERIVE", 250.0)];
    create(&sandbox, "c/web1/interface-eth0/if_octets.rrd", &traffic);
    create(&sandbox, "c/web1/memory/memory-free.rrd", &[("value", "GAUGE", 1_048_576.0)]);
    create(&sandbox, "c/web1/memory/memory-used.rrd", &[("value", "GAUGE", 3_221_225_472.0)]);
    create(&sandbox, "c/web1/ping/ping-gateway.rrd", &[("value", "GAUGE", 12.5)]);
    create(&sandbox, "mrtg/router_2.rrd", &[("ds0", "COUNTER", 1e3), ("ds1", "COUNTER", 1e6)]);
    let pings = [("loss", 1.0), ("median", 0.02), ("ping1", 0.01), ("ping2", 0.02)];
    let pings =
        [("uptime", 0.0)].into_iter().chain(pings).chain([("ping3", 0.03), ("ping4", 0.04)]);
    create(
        &sandbox,
        "smokeping/a.rrd",
        &Vec::from_iter(pings.map(|(name, it)| (name, "GAUGE", it))),
    );
    for (files, wanted) in [
        ("c/*/interface-*/*", &["In: 1.00 Mbit/s", "Out: 2.00 kbit/s"][..]),
        ("c/*/memory/*", &["used: 3.00 GiB", "free: 1.00 MiB", "Total: 3.00 GiB"]),
        ("c/*/ping/*", &["gateway: 12.50 ms"]),
        ("mrtg/*", &["In: 1000.00", "Out: 1.00 M"]),
        ("smokeping/*", &["Median: 20.00 ms", "Loss (right): 25.00 %"]),
    ] {
        let cells = legend(&sandbox, files);
        let rows = cells.chunks(cells.len() / wanted.len());
        assert!(rows.clone().all(|row| row[1..5].iter().all(|cell| *cell == row[1])), "{cells:?}");
        assert_eq!(Vec::from_iter(rows.map(|row| row[..2].join(": "))), wanted);
    }
}
