//! Finds the busiest minute of a day. Run it from the top of the repository:
//! `cargo run --example peak`.

use rrdgraph::Context;

fn main() -> rrdgraph::Result<()> {
    let arguments = [
        "--end=1712147696",
        "--maxrows=1440",
        "DEF:load=golden/rrd/sys.rrd:load:AVERAGE",
        "XPORT:load",
    ];
    let table = rrdgraph::xport(arguments, &Context::from_env())?;
    let known =
        table.rows().map(|(time, values)| (time, values[0])).filter(|(_, load)| !load.is_nan());
    if let Some((time, load)) = known.max_by(|a, b| a.1.total_cmp(&b.1)) {
        println!("The load had a peak of {load:.3} in the {} s before {time}.", table.step());
    }
    Ok(())
}
