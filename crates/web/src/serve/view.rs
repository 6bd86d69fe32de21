//! A picture for the page, with what its cursor and its gestures need to know.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use rrdgraph_base::error::{Result, bail, error};
use rrdgraph_base::raw;
use rrdgraph_draw::render::Format;
use rrdgraph_draw::scene::{AnnotatedSeries, Annotations, Color};
use rrdgraph_engine::figure::Figure;
use rrdgraph_engine::report::print::Dialect;
use rrdgraph_system::pipeline::{Loaded, Ready, Texts};
use serde_json::{Value, json};

/// A picture of this height has room for any legend that a page can show.
pub const TALL: u32 = 4000;

/// The data of a script that draws something.
pub fn load(ready: Ready) -> Result<(Loaded, Texts)> {
    if !ready.script.draws() {
        bail!("nothing is drawn yet: add a LINE or an AREA, or name a data file");
    }
    let loaded = ready.load()?.faultless()?;
    let texts = loaded.texts(Dialect::default())?;
    Ok((loaded, texts))
}

/// Gives the plot area a height, even where the script's is that of the whole picture.
pub fn set_plot_height(loaded: &mut Loaded, texts: &Texts, height: u32) -> Result<()> {
    if loaded.is_sheet() {
        return Ok(());
    }
    loaded.script.set_height(TALL.into());
    let around = i64::from(TALL) - loaded.measure(texts)?.plot.height;
    loaded.script.set_height(i64::from(height) + around);
    Ok(())
}

/// A PNG, whatever format the script asks for, with the annotations of an interactive SVG.
pub fn of_script(loaded: &Loaded, texts: &Texts) -> Result<Value> {
    let figure = loaded.sound_figure(texts, Format::Png, true)?;
    let warnings = Vec::from_iter(loaded.warnings().iter().map(ToString::to_string));
    of_figure(&figure.encode(loaded.limits())?, &figure, &warnings)
}

pub fn of_figure(png: &[u8], figure: &Figure, warnings: &[String]) -> Result<Value> {
    let notes =
        figure.annotations.as_ref().ok_or_else(|| error!(Internal: "a figure lacks its values"))?;
    let (geometry, plot) = (figure.geometry, figure.geometry.plot);
    let series = |series: &AnnotatedSeries| {
        let name = raw::readable(&series.name);
        json!({ "name": name, "color": css(series.color), "values": series.values })
    };
    let listed = notes.series.iter().filter(|series| !series.values.is_empty());
    Ok(json!({
        "picture": format!("data:image/png;base64,{}", STANDARD.encode(png)),
        "width": geometry.image_width,
        "height": geometry.image_height,
        "paper": css(notes.paper),
        "plot": { "left": plot.left, "top": plot.top, "width": plot.width, "height": plot.height },
        "start": geometry.start,
        "end": geometry.end,
        "edges": edges(notes),
        "times": notes.times,
        "series": listed.map(series).collect::<Vec<_>>(),
        "warnings": warnings,
    }))
}

/// The x at which each column begins, and the last ends, to a hundredth of a pixel.
fn edges(Annotations { edges, columns, times, .. }: &Annotations) -> Vec<f64> {
    let even = |index| columns.x + columns.width * index as f64 / times.len().max(1) as f64;
    let edge = |index| edges.get(index).copied().unwrap_or_else(|| even(index));
    (0..=times.len()).map(|index| (edge(index) * 100.0).round() / 100.0).collect()
}

fn css(color: Color) -> String {
    format!("#{:06x}", color.to_hex() >> 8)
}
