//! In the modern look, every text is whole, and every axis has round and true labels.

use super::graphs::{Graph, Right};
use super::labels::{self, Side};
use super::page::{Page, context};
use super::{ensure, for_each_seed};

const LOAD: &str = "DEF:t=golden/rrd/sys.rrd:load:AVERAGE";

fn draw(command: &str) -> Page {
    Page::draw(&format!("--look modern {LOAD} {command}"), &context("UTC"))
}

fn check_texts(page: &Page) -> Result<(), String> {
    page.texts.iter().try_for_each(|text| page.check_room(text))
}

fn check_axis(graph: &Graph, page: &Page, side: Side) -> Result<(), String> {
    let labels = labels::read(page, side, graph.base)?;
    ensure(labels.len() >= 3, || format!("{:?} are too few", labels::words(&labels)))?;
    labels::check_distinct(&labels)?;
    if side == Side::Left || matches!(graph.right, Right::Independent(_)) {
        labels::check_round(&labels)?;
    }
    let ruler = match side {
        Side::Left => graph.left_ruler(page)?,
        Side::Right => graph.right_ruler(page, &labels)?,
    };
    for label in &labels {
        label.check_value(ruler)?;
        // A linear axis cannot meet the lines of a logarithmic one.
        let on_grid =
            has_line_at(page, label.text.height) || graph.logarithmic && side == Side::Right;
        ensure(on_grid, || format!("{:?} has no line", label.text.words))?;
    }
    Ok(())
}

fn has_line_at(page: &Page, height: f64) -> bool {
    let mut lines = page.strokes.iter().map(|stroke| stroke.bounds);
    let width = page.geometry.plot.width as f64;
    lines.any(|line| {
        line.top == line.bottom
            && line.right - line.left > width - 2.0
            && (line.top - height).abs() <= 2.0
    })
}

#[test]
fn every_axis_has_three_labels_that_are_whole_round_and_true() {
    let context = context("UTC");
    for_each_seed(150, |random| {
        let graph = Graph::random(random);
        let page = Page::draw(&format!("{} --look modern", graph.command), &context);
        let right = || match graph.right {
            Right::None => Ok(()),
            _ => check_axis(&graph, &page, Side::Right),
        };
        check_texts(&page)
            .and_then(|()| check_axis(&graph, &page, Side::Left))
            .and_then(|()| right())
            .map_err(|why| format!("{why}\n  {}", graph.command))
    });
}

#[test]
fn no_text_is_cut_or_overprinted_however_little_room_there_is() {
    let context = context("UTC");
    for_each_seed(60, |random| {
        let (width, height) = (random.u32(40..500), random.u32(20..300));
        let mut command = Graph::random(random).command;
        command += &format!(" --look modern -w {width} -h {height} -s -{}", 60 << random.u32(..22));
        command += if random.bool() { " --full-size-mode" } else { "" };
        for _ in 0..random.u32(..12) {
            let name = "series_".repeat(random.usize(1..8));
            let end = if random.bool() { "\\l" } else { "" };
            command += &format!(" LINE:t#08f:{name}:skipscale GPRINT:t:MAX:max_%.2lf_W{end}");
        }
        check_texts(&Page::draw(&command, &context)).map_err(|why| format!("{why}\n  {command}"))
    });
}

fn words_of(page: &Page, side: Side) -> String {
    labels::words(&labels::read(page, side, 1000.0).unwrap()).join(", ")
}

#[test]
fn a_barometer_has_labels() {
    let page = draw("-A -h 200 CDEF:p=t,3,*,1013,+ LINE:p#00f");
    assert_eq!(words_of(&page, Side::Left), "1014, 1016, 1018, 1020");
}

#[test]
fn a_constant_or_unknown_series_has_labels_too() {
    let labels = |value| words_of(&draw(&format!("CDEF:p={value},t,POP LINE:p#00f")), Side::Left);
    assert_eq!(labels("42"), "35, 40, 45, 50");
    assert_eq!(labels("0"), "0.0, 0.5, 1.0");
    assert_eq!(labels("UNKN"), "0.0, 0.5, 1.0");
    draw("CDEF:p=t,POP,UNKN LINE:p#00f").text("No data");
}

#[test]
fn a_logarithmic_axis_obeys_its_format_and_base() {
    let page = draw("-o -b 1024 -r -l 1024 -u 1048576 --left-axis-format %.0lf_%sbit/s LINE:t#00f");
    assert_eq!(words_of(&page, Side::Left), "1 kbit/s, 10 kbit/s, 100 kbit/s, 1 Mbit/s");
    let [lowest, highest] = ["1 kbit/s", "1 Mbit/s"].map(|words| page.text(words).height);
    assert_eq!(lowest - highest, 100.0);
    let page = draw("-o -r -l 0.001 -u 1 LINE:t#00f");
    assert_eq!(words_of(&page, Side::Left), "1 m, 10 m, 100 m, 1");
}

#[test]
fn a_right_axis_has_its_own_prefix_and_shares_its_zero() {
    let page = draw("--right-axis auto CDEF:p=t,1,-,1e6,* AREA:t#00f LINE:p#f00::yaxis=2");
    assert!(words_of(&page, Side::Right).ends_with(" M"));
    let zero = |side| {
        let labels = labels::read(&page, side, 1000.0).unwrap();
        labels.iter().find(|label| label.value() == 0.0).unwrap().text.height
    };
    assert_eq!(zero(Side::Left), zero(Side::Right));
}

#[test]
fn numbers_line_up_under_their_headings() {
    let page = draw(
        "CDEF:a=1234.5,t,POP CDEF:b=6.5,t,POP COMMENT:Power_____Now____Highest\\l \
         LINE:a#00f:One GPRINT:a:LAST:%.1lf GPRINT:a:MAX:%.2lf\\l \
         LINE:b#f00:The_other GPRINT:b:LAST:%.1lf GPRINT:b:MAX:%.2lf\\l",
    );
    for column in [["Now", "1234.5", "6.5"], ["Highest", "1234.50", "6.50"]] {
        let [heading, first, second] = column.map(|words| page.text(words).ink.right);
        assert_eq!(first, second);
        assert!((heading - first).abs() < 2.0, "{column:?}");
    }
}

#[test]
fn a_right_axis_has_its_data_in_the_middle() {
    let lines =
        "CDEF:a=t,2,* CDEF:b=TIME,7200,%,3600,LT,107,93,IF,t,POP LINE:a#00f LINE:b#f00::yaxis=2";
    let page = draw(&format!("-h 200 -r -l 0 -u 6 --right-axis auto {lines}"));
    assert_eq!(words_of(&page, Side::Right), "85, 90, 95, 100, 105, 110, 115");
}

#[test]
fn bars_are_labelled_by_period_while_they_can_be_told_apart() {
    let page = draw("--per day -s -5d -w 600 AREA:t#00f");
    let (plot, label) = (page.plot(), page.text("Fri 29").ink);
    let first_middle = plot.left + (plot.right - plot.left) / 12.0;
    assert!((label.left.midpoint(label.right) - first_middle).abs() < 2.0);
    draw("--per day -s -1y -w 600 AREA:t#00f").text("Jan");
}

#[test]
fn a_value_between_two_gaps_is_a_dot() {
    let marks = |rows: &str| {
        let page = draw(&format!("-g CDEF:p=COUNT,50,%,{rows},LT,t,UNKN,IF LINE:p#00f"));
        page.strokes.iter().filter(|stroke| stroke.color == "#0000ff").count()
    };
    assert_eq!([marks("1"), marks("50")], [2, 1]);
}
