//! A picture for the page, with what its cursor and its gestures need to know.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use rrdgraph_base::error::{Result, error};
use rrdgraph_base::raw;
use rrdgraph_draw::scene::{AnnotatedSeries, Annotations, Color};
use rrdgraph_engine::figure::Figure;
use serde_json::json;

use super::reply::Reply;

pub fn reply(png: &[u8], figure: &Figure, warnings: &[String]) -> Result<Reply> {
    let notes =
        figure.annotations.as_ref().ok_or_else(|| error!(Internal: "a figure lacks its values"))?;
    let (geometry, plot) = (figure.geometry, figure.geometry.plot);
    let series = |series: &AnnotatedSeries| {
        let name = raw::readable(&series.name);
        json!({ "name": name, "color": css(series.color), "values": series.values })
    };
    let listed = notes.series.iter().filter(|series| !series.values.is_empty());
    Ok(Reply::json(&json!({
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
    })))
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
