//! In the classic look, a label is either rrdtool's, with its faults, or whole and true.

use super::graphs::{Graph, Right};
use super::labels::{self, Side};
use super::page::{Page, Text, context};
use super::{ensure, for_each_seed};

const LOAD: &str = "DEF:t=golden/rrd/sys.rrd:load:AVERAGE";
const AS_RRDTOOL: &str = "--like debian12";

/// Returns how many of its axes have labels that are not rrdtool's.
fn check(graph: &Graph, ours: &Page, theirs: &Page) -> Result<usize, String> {
    ensure(ours.geometry == theirs.geometry || graph.prefixed.contains(&true), || {
        "the picture has not rrdtool's size".to_owned()
    })?;
    // rrdtool's margins let the outermost labels come up against the title and the times.
    let plot = ours.plot();
    let level_with_plot = |text: &Text| text.ink.bottom > plot.top && text.ink.top < plot.bottom;
    let mut checked = 0;
    for (side, prefixed) in [Side::Left, Side::Right].into_iter().zip(graph.prefixed) {
        // rrdtool's logarithmic lines lie at powers of ten, whatever the base.
        let base = if graph.logarithmic && side == Side::Left { 1000.0 } else { graph.base };
        let labels = labels::read(ours, side, base)?;
        let unchanged = labels::words(&labels) == labels::words(&labels::read(theirs, side, base)?);
        let independent = side == Side::Right && matches!(graph.right, Right::Independent(_));
        if unchanged && !prefixed && !independent {
            continue;
        }
        let ruler = match side {
            Side::Left => graph.left_ruler(ours)?,
            Side::Right => graph.right_ruler(ours, &labels)?,
        };
        labels::check_distinct(&labels)?;
        for label in &labels {
            ours.check_room_among(label.text, level_with_plot)?;
            if prefixed || independent {
                label.check_value(ruler)?;
            } else {
                label.check_rounded_value(ruler)?;
            }
        }
        checked += 1;
    }
    Ok(checked)
}

#[test]
fn every_label_that_is_not_rrdtools_is_whole_and_true() {
    let (context, mut checked) = (context("UTC"), 0);
    for_each_seed(100, |random| {
        let graph = Graph::random(random);
        let [ours, theirs] =
            ["", AS_RRDTOOL].map(|like| Page::draw(&format!("{} {like}", graph.command), &context));
        checked +=
            check(&graph, &ours, &theirs).map_err(|why| format!("{why}\n  {}", graph.command))?;
        Ok(())
    });
    assert!(checked > 0);
}

fn left_labels(command: &str) -> Vec<String> {
    let page = Page::draw(command, &context("UTC"));
    let labels = labels::read(&page, Side::Left, 1000.0).unwrap();
    labels.iter().for_each(|label| page.check_room(label.text).unwrap());
    labels::words(&labels).into_iter().map(str::to_owned).collect()
}

#[test]
fn decimals_are_added_only_where_they_fit() {
    let large = format!("-A -y 1:1 {LOAD} CDEF:p=t,2,*,148213,+ LINE:p#00f");
    assert_eq!(left_labels(&large)[..2], ["148 k", "148 k"]);
    assert_eq!(left_labels(&format!("{large} -L 10"))[..2], ["148.213 k", "148.214 k"]);
    let small = format!("-X 6 {LOAD} LINE:t#00f");
    assert_eq!(left_labels(&small), left_labels(&format!("{small} {AS_RRDTOOL}")));
}

#[test]
fn a_format_with_a_prefix_gets_room_unless_its_length_is_given() {
    let traffic = "DEF:a=golden/rrd/net.rrd:in:AVERAGE CDEF:b=a,8,* LINE:b#00f --left-axis-format";
    for format in ["%.0lf_%sbit/s", "%.0lf_%Sbit/s"] {
        let labels = left_labels(&format!("{traffic} {format}"));
        assert!(labels.contains(&"20 Mbit/s".to_owned()), "{labels:?}");
    }
    let left = |format| Page::draw(&format!("{traffic} {format}"), &context("UTC")).plot().left;
    assert_eq!(left("%.0lf_%sbit/s -L 4"), left("%.0lf -L 4"));
}
