//! Small shapes, and the coverage that Cairo gives them.

use proptest::{collection::vec, option, prelude::*, test_runner::RngSeed};
use rrdgraph_base::error::{ErrorKind, Result};
use rrdgraph_base::limits::Limits;
use tiny_skia::Pixmap;

use crate::scene::*;

const BLACK: Color = Color::hex(0x0000_00ff);

fn draw(scene: &Scene) -> Result<Pixmap> {
    super::draw(scene, &Limits::default())
}

fn points(pairs: &[(f64, f64)]) -> Vec<Point> {
    pairs.iter().map(|&(x, y)| point(x, y)).collect()
}

fn fill(pairs: &[(f64, f64)]) -> Item {
    Item::Fill(Fill { points: points(pairs), color: BLACK })
}

fn stroke(path: Path, width: f64, lengths: &[f64], offset: f64) -> Item {
    let dash = (!lengths.is_empty()).then(|| Dash { lengths: lengths.to_vec(), offset });
    Item::Stroke(Stroke { path, width, color: BLACK, dash })
}

fn line(width: f64, pairs: &[(f64, f64)]) -> Item {
    stroke(Path::Round(vec![points(pairs)]), width, &[], 0.0)
}

fn scene(width: usize, height: usize, items: &[Item]) -> Scene {
    let (width, height) = (width as f64, height as f64);
    Scene {
        width,
        height,
        zoom: 1.0,
        antialias: true,
        like: Default::default(),
        items: items.to_vec(),
    }
}

/// `expected` has rows of coverages, parted by slashes.
#[track_caller]
fn check_with(antialias: bool, items: &[Item], expected: &str) {
    let row = |row: &str| row.split_whitespace().map(|m| m.parse().unwrap()).collect();
    let expected: Vec<Vec<u8>> = expected.split('/').map(row).collect();
    let width = expected[0].len();
    let pixmap = draw(&Scene { antialias, ..scene(width, expected.len(), items) }).unwrap();
    let alphas: Vec<u8> = pixmap.pixels().iter().map(|pixel| pixel.alpha()).collect();
    assert_eq!(alphas.chunks(width).collect::<Vec<_>>(), expected);
}

#[track_caller]
fn check(item: Item, expected: &str) {
    check_with(true, &[item], expected);
}

#[test]
fn an_upright_fill_gets_its_exact_area() {
    let rectangle = fill(&[(0.25, 0.5), (3.5, 0.5), (3.5, 2.25), (0.25, 2.25)]);
    check(rectangle, "96 128 128 64 / 192 255 255 128 / 48 64 64 32");
}

#[test]
fn steps_that_share_a_pixel_are_painted_once() {
    let steps = fill(&[(0.0, 0.0), (0.5, 0.0), (0.5, 0.5), (2.0, 0.5), (2.0, 2.0), (0.0, 2.0)]);
    check(steps, "192 128 / 255 255");
}

#[test]
fn a_grid_line_is_dashed() {
    let path = Path::Segment([point(0.2, 0.8), point(5.8, 0.8)]);
    check(stroke(path, 0.4, &[1.0, 1.0], 0.2), "81 0 102 0 102 0");
}

#[test]
fn grid_lines_of_one_kind_differ_only_by_their_place() {
    let line = |y| stroke(Path::Segment([point(1.0, y), point(4.0, y)]), 0.5, &[1.0], 0.0);
    check_with(
        true,
        &[line(0.5), line(3.5), line(2.0)],
        "0 128 0 128 0 / 0 64 0 64 0 / 0 64 0 64 0 / 0 128 0 128 0",
    );
}

#[test]
fn a_dashed_frame_has_corners_only_where_it_is_on() {
    let path = Path::Frame([point(0.5, 4.5), point(4.5, 4.5), point(4.5, 0.5), point(0.5, 0.5)]);
    check(
        stroke(path, 1.0, &[3.0], 0.0),
        "192 0 0 128 255 / 255 0 0 0 255 / 255 0 0 0 128 / 128 0 0 0 0 / 128 255 255 128 0",
    );
}

#[test]
fn rows_with_a_vertex_are_sampled() {
    check(fill(&[(0.5, 0.25), (3.5, 1.5), (1.0, 2.75)]), "68 85 5 0 / 64 255 213 30 / 14 128 16 0");
}

#[test]
fn other_rows_are_measured_whole() {
    check(
        fill(&[(0.0, 0.0), (0.0, 6.0), (5.0, 3.0)]),
        "179 34 0 0 0 / 255 246 128 8 0 / 255 255 255 221 77 / 255 255 255 221 77 / \
         255 246 128 8 0 / 179 34 0 0 0",
    );
}

#[test]
fn lines_have_round_caps() {
    check(line(1.0, &[(0.5, 0.5), (4.5, 0.5)]), "223 255 255 255 223");
}

#[test]
fn a_line_of_no_length_is_a_dot() {
    check(line(3.0, &[(2.0, 2.0); 2]), "1 92 92 1 / 93 255 255 93 / 93 255 255 93 / 1 92 92 1");
}

#[test]
fn steps_turn_both_ways() {
    check(
        line(1.0, &[(0.5, 2.5), (1.5, 2.5), (1.5, 0.5), (3.5, 0.5), (3.5, 3.5), (4.5, 3.5)]),
        "0 239 255 239 0 / 0 255 0 255 0 / 223 239 0 255 0 / 0 0 0 239 223",
    );
    check(
        line(2.0, &[(1.0, 4.0), (2.0, 4.0), (2.0, 1.0), (4.0, 1.0)]),
        "0 195 255 255 195 / 0 255 255 255 195 / 0 255 255 0 0 / 195 255 255 0 0 / 195 255 195 0 0",
    );
}

#[test]
fn an_odd_step_shifts_a_whole_row() {
    check(
        line(1.0, &[(0.5, 5.5), (1.5, 0.5), (3.5, 4.5)]),
        "8 224 24 0 / 54 255 142 0 / 106 179 237 26 / 157 104 142 141 / 207 54 24 214 / 218 8 0 0",
    );
}

#[test]
fn a_point_on_a_straight_stretch_is_no_vertex() {
    check(line(1.0, &[(0.5, 0.5), (1.5, 1.5), (2.5, 2.5)]), "213 64 0 / 60 233 66 / 0 64 213");
}

#[test]
fn the_inner_side_of_a_turn_passes_through_the_vertex() {
    check(
        line(3.0, &[(1.5, 2.5), (2.5, 4.5), (3.5, 1.5)]),
        "0 0 134 247 134 / 134 247 253 255 244 / 244 255 255 255 190 / 172 255 255 255 105 / \
         46 254 255 252 23 / 0 134 247 134 0",
    );
}

#[test]
fn a_dash_goes_round_a_vertex() {
    let path = Path::Round(vec![points(&[(0.5, 0.5), (4.5, 0.5), (6.5, 2.5)])]);
    check(
        stroke(path, 1.0, &[1.5, 2.0], 0.0),
        "223 255 96 96 243 63 0 / 0 0 0 0 63 106 0 / 0 0 0 0 0 0 0",
    );
}

#[test]
fn the_order_of_equal_crossings_decides_a_row() {
    check(fill(&[(0.0, 0.0), (1.0, 35.0), (1.0, 3.0), (0.0, 3.0)]), "4 0 / 10 0 / 17 0 / 230 0");
}

#[test]
fn edges_are_cut_at_the_sides_of_the_clip() {
    let clip = Item::Clip(Some(Rect { x: 1.0, y: 0.0, width: 3.0, height: 3.0 }));
    let items = [clip, line(1.0, &[(0.5, 0.5), (3.5, 3.5)])];
    check_with(true, &items, "0 64 0 0 / 0 234 64 0 / 0 60 233 66 / 0 0 0 0");
}

#[test]
fn without_smoothing_gaps_of_one_pixel_close() {
    check_with(
        false,
        &[line(1.0, &[(0.5, 5.5), (2.0, 0.5), (4.5, 5.5)])],
        "0 255 255 0 0 / 0 255 255 0 0 / 0 255 255 255 0 / 0 255 255 255 0 / 255 0 0 255 255 / \
         255 0 0 0 255",
    );
}

#[test]
fn opaque_and_translucent_paint_round_differently() {
    let layer = |rgba, coverage: f64| {
        let right = coverage / 256.0;
        let points = points(&[(0.0, 0.0), (right, 0.0), (right, 1.0), (0.0, 1.0)]);
        Item::Fill(Fill { points, color: Color::hex(rgba) })
    };
    let mixed = |below, above, coverage| {
        let pixmap = draw(&scene(1, 1, &[layer(below, 256.0), layer(above, coverage)])).unwrap();
        let color = pixmap.pixels()[0].demultiply();
        [color.red(), color.green(), color.blue(), color.alpha()]
    };
    assert_eq!(mixed(0xffff_ffff, 0x002a_97ff, 38.0), [217, 223, 239, 255]);
    assert_eq!(mixed(0xffff_ffff, 0xcf2a_9780, 100.0), [246, 213, 235, 255]);
    assert_eq!(mixed(0x1080_f040, 0xcf2a_9780, 100.0), [111, 86, 197, 101]);
}

#[test]
fn a_gradient_is_interpolated_before_it_is_premultiplied() {
    let gradient = Item::Gradient(Gradient {
        corners: [point(0.0, 0.0), point(2.0, 4.0)],
        from: (point(0.0, 3.0), Color::hex(0xff00_00ff)),
        to: (point(1.0, 0.0), Color::hex(0x0000_ff80)),
    });
    let expected = [
        [31, 0, 123, 153, 14, 0, 127, 141],
        [96, 0, 96, 192, 72, 0, 107, 179],
        [184, 0, 46, 230, 152, 0, 65, 217],
        [255, 0, 0, 255, 255, 0, 0, 255],
    ];
    assert_eq!(draw(&scene(2, 4, &[gradient])).unwrap().data(), expected.as_flattened());
}

#[test]
fn too_many_dashes_are_refused() {
    let path = Path::Segment([point(0.0, 0.5), point(1e300, 0.5)]);
    let error = draw(&scene(4, 1, &[stroke(path, 1.0, &[0.1], 0.0)])).unwrap_err();
    assert_eq!(error.to_string(), "over the limit of 1000000 dashes in a line");
}

#[test]
fn a_picture_too_large_for_memory_is_an_error() {
    let error = super::blank(1 << 28, 1 << 28).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().starts_with("out of memory"));
}

#[test]
fn rows_of_vertical_edges_repeat_until_one_starts_or_ends() {
    check(
        fill(&[(0.5, 1.0), (1.5, 0.0), (2.0, 0.0), (2.0, 3.0), (3.5, 3.0), (3.5, 5.0), (0.5, 5.0)]),
        "30 221 0 0 / 128 255 0 0 / 128 255 0 0 / 128 255 255 128 / 128 255 255 128 / 0 0 0 0",
    );
}

#[test]
fn painting_stops_within_a_shape() {
    let scene = scene(4, 400, &[line(2.0, &[(0.5, 0.5), (3.5, 399.5)])]);
    for antialias in [true, false] {
        let asked = std::sync::atomic::AtomicUsize::new(0);
        let limits = Limits::default()
            .stop_when(move || asked.fetch_add(1, std::sync::atomic::Ordering::Relaxed) > 5);
        let error = super::draw(&Scene { antialias, ..scene.clone() }, &limits).unwrap_err();
        assert!(error.to_string().starts_with("stopped"));
    }
}

#[test]
fn ticks_are_painted_one_by_one() {
    let color = Color::hex(0x0000_0080);
    let ticks = Ticks { xs: vec![0.5, 2.5, 2.5], ys: [1.5, 0.0], width: 1.0, color };
    check(Item::Ticks(ticks), "128 0 192 / 64 0 112");
}

#[test]
fn a_newer_cairo_bevels_shallow_joins_of_solid_lines() {
    let like = crate::like::Like { bevelled_shallow_joins: true, ..Default::default() };
    let at_the_join = |item, [x, y]: [u32; 2]| {
        let older = scene(7, 4, &[item]);
        [older.clone(), Scene { like, ..older }]
            .map(|s| draw(&s).unwrap().pixel(x, y).unwrap().alpha())
    };
    let turn = [(0.5, 0.5), (2.5, 0.5), (3.5, 2.5)];
    assert_eq!(at_the_join(line(1.0, &turn), [2, 0]), [239, 235]);
    assert_eq!(at_the_join(line(2.0, &[(1.0, 3.0), (4.0, 3.0), (6.0, 1.0)]), [4, 3]), [204, 196]);
    assert_eq!(at_the_join(line(0.4, &[(0.5, 0.5), (2.5, 0.5), (2.5, 2.5)]), [2, 0]), [91, 90]);
    let dashed = stroke(Path::Round(vec![points(&turn)]), 1.0, &[9.0], 0.0);
    assert_eq!(at_the_join(dashed, [2, 0]), [239, 239]);
}

fn any_point() -> impl Strategy<Value = Point> {
    let coordinate = || {
        prop_oneof![
            6 => -3.0..12.0,
            3 => (-2..10).prop_map(f64::from),
            1 => prop_oneof![Just(f64::MAX), Just(f64::MIN), -1e7..1e7],
        ]
    };
    (coordinate(), coordinate()).prop_map(|(x, y)| point(x, y))
}

fn any_item() -> impl Strategy<Value = Item> {
    let path = prop_oneof![
        [any_point(), any_point()].prop_map(Path::Segment),
        (any_point(), any_point()).prop_map(|(a, b)| Path::Frame([
            a,
            point(b.x, a.y),
            b,
            point(a.x, b.y)
        ])),
        vec(vec(any_point(), 0..6), 0..3).prop_map(Path::Round),
    ];
    let width = prop_oneof![9 => 0.0..4.0, 1 => Just(f64::MAX)];
    let dashes = option::of(prop_oneof![1e3..1e4, Just(f64::MAX)]);
    prop_oneof![
        vec(any_point(), 0..8).prop_map(|points| Item::Fill(Fill { points, color: BLACK })),
        (path, width, dashes, any_point()).prop_map(|(path, width, dash, at)| stroke(
            path,
            width,
            dash.as_slice(),
            at.x
        )),
        [any_point(), any_point(), any_point(), any_point()].prop_map(|[a, b, from, to]| {
            let (from, to) = ((from, BLACK), (to, Color::hex(0x0000_0080)));
            Item::Gradient(Gradient { corners: [a, b], from, to })
        }),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn stairs_are_painted_as_they_would_be_scanned(
        heights in vec(option::weighted(0.8, -1..8), 1..14),
        rgba in prop_oneof![any::<u32>(), Just(u32::MAX)],
        dash in option::of((vec(prop_oneof![9 => 1..6_u8, 1 => 0..1_u8], 1..4), 0..6_u8)),
    ) {
        let dash = dash.map(|(lengths, offset)| Dash {
            lengths: lengths.into_iter().map(f64::from).collect(),
            offset: offset.into(),
        });
        let treads: Vec<_> = (0..).zip(heights).collect();
        let flight = |treads: &[(i32, Option<i32>)]| -> Option<Vec<Point>> {
            let ends = treads.iter().flat_map(|&(x, y)| [(x, y), (x + 1, y)]);
            ends.map(|(x, y)| Some(point(f64::from(x) + 0.5, f64::from(y?) + 0.5))).collect()
        };
        let flights = treads.split(|(_, y)| y.is_none()).filter_map(flight);
        let path = Path::Round(flights.filter(|flight| !flight.is_empty()).collect());
        // The second width has the same outline, but is not taken for stairs.
        let [painted, scanned] = [1.0, 1.0 + 1e-9].map(|width| {
            let clip = Item::Clip(Some(Rect { x: 2.0, y: 1.0, width: 9.0, height: 5.0 }));
            let (path, dash) = (path.clone(), dash.clone());
            let line = Stroke { path, width, color: Color::hex(rgba), dash };
            draw(&scene(14, 8, &[clip, Item::Stroke(line)])).unwrap().take()
        });
        prop_assert_eq!(painted, scanned);
    }

    /// Among the corners of a thick staircase, the sampler has both of its kinds of edge.
    #[test]
    fn a_thick_staircase_covers_what_lies_within_its_reach(
        heights in vec(3..40_i32, 2..20), tread in 1..4_i32, width in 1.0..5.0_f64,
    ) {
        let ends = (0..).zip(&heights).flat_map(|(step, &y)| [(step, y), (step + 1, y)]);
        let path = Vec::from_iter(ends.map(|(x, y)| (f64::from(3 + x * tread) + 0.5, f64::from(y) + 0.5)));
        let is_near = |x: f64, y: f64| path.windows(2).any(|ends| {
            let gap = |at: f64, a: f64, b: f64| at - at.clamp(a.min(b), a.max(b));
            gap(x, ends[0].0, ends[1].0).hypot(gap(y, ends[0].1, ends[1].1)) < width / 2.0
        });
        let pixmap = draw(&scene(66, 44, &[line(width, &path)])).unwrap();
        for (index, pixel) in (0..).zip(pixmap.pixels()).step_by(151) {
            let (x, y) = (f64::from(index % 66), f64::from(index / 66));
            let spots = (0..64).filter(|it| is_near(x + f64::from(it % 8) / 8.0 + 0.0625, y + f64::from(it / 8) / 8.0 + 0.0625));
            prop_assert!((4 * spots.count() as i32 - i32::from(pixel.alpha())).abs() < 40, "at {x}, {y}");
        }
    }

    #[test]
    fn any_shape_stays_within_the_clip(
        item in any_item(),
        zoom in prop_oneof![Just(1.0), 0.3..3.0],
        antialias: bool,
    ) {
        let clip = Item::Clip(Some(Rect { x: 2.0, y: 2.0, width: 4.0, height: 4.0 }));
        let pixmap = draw(&Scene { zoom, antialias, ..scene(8, 8, &[clip, item]) }).unwrap();
        let inside = (2.0 * zoom) as u32..(6.0 * zoom).ceil() as u32;
        for (index, pixel) in (0..).zip(pixmap.pixels()) {
            let (x, y) = (index % pixmap.width(), index / pixmap.width());
            prop_assert!(pixel.alpha() == 0 || inside.contains(&x) && inside.contains(&y));
        }
    }
}
