//! Holds a graph against a stored picture, as a test would. Run it from the top of the repository:
//! `cargo run --example golden`.

use rrdgraph::compare::{Comparison, Options, Picture};
use rrdgraph::{Context, Data, Graph, Plot};

fn main() -> rrdgraph::Result<()> {
    // Nothing of the machine may reach the picture: not its clock, zone, locale or fonts.
    let context = Context::pinned(1_712_147_696);
    let load = Plot::area(Data::file("golden/rrd/sys.rrd", "load")).legend("Load");
    let actual = Picture::decode(&Graph::new().plot(load).to_png(&context)?)?;

    let expected = Picture::load("examples/golden.png")?;
    let comparison = Comparison::new(&expected, &actual, &Options::default());
    assert!(comparison.passes(), "{comparison}");
    println!("The picture is the stored one.");
    Ok(())
}
