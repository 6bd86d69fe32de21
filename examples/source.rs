//! Feeds an rrdtool command from a source of one's own. `cargo run --example source`.

use rrdgraph::{Context, Error, ErrorKind, Query, Script, Series, Source};

/// Stands for a database, which would be asked for just the range of the query.
struct Tariff;

impl Source for Tariff {
    fn series(&self, query: &Query) -> rrdgraph::Result<Option<Series>> {
        match (query.file, query.name) {
            ("tariff", "price") => {
                let hours = query.start / 3600..=query.end / 3600;
                let prices = hours.clone().map(|hour| if hour % 24 < 6 { 0.2 } else { 0.3 });
                Series::regular((hours.start() + 1) * 3600, 3600, Vec::from_iter(prices)).map(Some)
            }
            ("tariff", name) => Err(Error::new(format!("no {name}")).of_kind(ErrorKind::NotFound)),
            _ => Ok(None),
        }
    }
}

fn main() -> rrdgraph::Result<()> {
    let context = Context::from_env().with_source(Tariff);
    let arguments = ["DEF:price=tariff:price:AVERAGE", "PRINT:price:MAX:at most %.2lf a kWh"];
    println!("{}", Script::parse(arguments, &context)?.load()?.prints()[0]);
    Ok(())
}
