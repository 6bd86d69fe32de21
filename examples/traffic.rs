//! A month of a port's traffic both ways, a bar for each day. It writes `traffic.png`.

use rrdgraph::{Color, Context, Data, Graph, Period, Plot, Unit};

fn main() -> rrdgraph::Result<()> {
    let port = |name| Data::file("golden/rrd/net.rrd", name);
    let both = Plot::area((port("in") + port("out")) * 8.0).color(Color::rgb(0, 102, 204));
    let graph = Graph::new().period(Period::Month(2024, 3)).per(Unit::Day).plot(both);
    graph.save("traffic.png", &Context::from_env())
}
