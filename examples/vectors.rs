//! Draws two vectors. `cargo run --example vectors` writes `vectors.png`.

use rrdgraph::{Context, Graph, Plot, Series};

fn main() -> rrdgraph::Result<()> {
    let times: Vec<i64> = (0..288).map(|i| 1_712_016_000 + 300 * i).collect();
    let celsius: Vec<f64> = (0..288).map(|i| 14.0 - 5.0 * (f64::from(i) / 46.0).cos()).collect();

    let graph = Graph::new()
        .title("Greenhouse")
        .vertical_label("°C")
        .plot(Plot::line(Series::new(&times, celsius)?).legend("Air"))
        .statistics();
    graph.save("vectors.png", &Context::from_env())
}
