//! Measures and places as rrdtool has them.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::font::GlyphRun;
use crate::scene::{Color, Item, point};

const INK: Color = Color::rgba(0.0, 0.0, 0.0, 0.3);

fn try_set(text: &str, description: &str, points: f64, zoom: f64) -> Result<Block> {
    let font = Font { description: description.into(), points };
    let style = Style { markup: true, tabs: Tabs::Every(56), ..Style::new(&font) };
    lay_out(&Fonts::new(None), text, style, zoom)
}

fn set(text: &str) -> Block {
    try_set(text, "monospace", 8.0, 1.0).unwrap()
}

fn size(block: &Block) -> (i64, i64) {
    (block.width(), block.height())
}

fn items(block: &Block, degrees: f64) -> Vec<Item> {
    let mut items = Vec::new();
    block.paint(point(100.0, 100.0), point(0.0, 0.0), degrees, INK, &mut items);
    items
}

fn runs(block: &Block) -> Vec<(GlyphRun, Color)> {
    let glyphs = |item| if let Item::Glyphs(run, color) = item { Some((run, color)) } else { None };
    items(block, 0.0).into_iter().filter_map(glyphs).collect()
}

/// The text of each glyph, and its distance from the left edge.
fn places(block: &Block) -> Vec<(String, f64)> {
    let runs = runs(block);
    let glyphs = runs.iter().flat_map(|(run, _)| run.glyphs());
    glyphs.map(|glyph| (glyph.text.to_owned(), glyph.origin.0 - 100.0)).collect()
}

fn seen(block: &Block) -> String {
    places(block).into_iter().map(|(text, _)| text).collect()
}

fn ems(text: &str, zoom: f64) -> Vec<f64> {
    let block = try_set(text, "monospace", 8.0, zoom).unwrap();
    runs(&block).iter().map(|(run, _)| run.em() * 1024.0).collect()
}

#[test]
fn mono_has_whole_advances_and_heights() {
    let sizes = [5.0, 5.5, 6.0, 7.0, 8.0, 9.0, 10.0, 12.0, 14.0];
    let boxes = sizes.map(|points| size(&try_set("x", "monospace", points, 1.0).unwrap()));
    assert_eq!(boxes.map(|(width, _)| width), [4, 5, 5, 6, 7, 8, 8, 10, 12]);
    assert_eq!(boxes.map(|(_, height)| height), [9, 10, 10, 13, 14, 15, 17, 20, 24]);

    let many = "x".repeat(1024);
    let zoomed = sizes.map(|points| try_set(&many, "monospace", points, 1.5).unwrap().width());
    assert_eq!(zoomed, [4096, 4778, 5461, 6144, 6826, 7509, 8874, 10240, 12288]);
}

#[test]
#[cfg(feature = "all-faces")]
fn sans_is_kerned_and_has_ligatures() {
    let block = try_set("AVATAR office", "Sans", 10.0, 1.0).unwrap();
    let places = places(&block);
    let advances: Vec<_> = places.windows(2).map(|pair| (pair[1].1 - pair[0].1) as i64).collect();
    assert_eq!(advances, [9, 9, 8, 7, 10, 10, 4, 8, 13, 8]);
    assert_eq!((size(&block), places[8].0.as_str()), ((95, 17), "ffi"));
}

#[test]
#[cfg(feature = "all-faces")]
fn kerning_reaches_across_a_colour_but_not_a_font_tag() {
    let width = |text| try_set(text, "Sans", 20.0, 1.0).unwrap().width();
    assert_eq!(width("A<span color='red'>V</span>"), width("AV"));
    assert_eq!(width("A<span weight='normal'>V</span>"), width("A") + width("V"));
    assert!(width("AV") < width("A") + width("V"));
}

#[test]
fn every_line_ending_starts_a_line() {
    assert_eq!(size(&set("")), (0, 14));
    assert_eq!(size(&set("a\r\nbbb\rc\u{2028}d\n")), (21, 5 * 14));
}

#[test]
fn a_tab_reaches_the_next_stop() {
    assert_eq!(
        places(&set("a\tb\t\tc")),
        [("a".into(), 0.0), ("b".into(), 56.0), ("c".into(), 168.0)]
    );
}

#[test]
#[cfg(feature = "all-faces")]
fn hebrew_reads_from_the_right_and_ends_at_the_right() {
    assert_eq!(seen(&set("ab אבג 12 cd")), "ab 12 גבא cd");
    let block = set("a long line\nאב");
    let (_, x) = places(&block).pop().unwrap();
    assert!(x > 60.0 && x < block.width() as f64);
}

#[test]
fn a_missing_character_shows_its_code_in_a_frame() {
    let block = set("温");
    assert_eq!(seen(&block), "6E29");
    assert!(matches!(items(&block, 0.0)[0], Item::Stroke(_)));
    assert_eq!(seen(&set("\u{20BB7}")), "020BB7");
}

#[test]
fn legacy_bytes_are_read_as_windows_1252() {
    assert_eq!(seen(&set(&raw::decode(b"<b>Gr\xF6\xDFe</b> \x80"))), "Größe €");
}

#[test]
fn entities_comments_and_empty_tags_are_understood() {
    let text = "&lt;<!-- no -->a<b/>&#x3E;<?x?>&#38;<![CDATA[no]]> > <span lang = 'en' >b</span >";
    assert_eq!(seen(&set(text)), "<a>& > b");
}

#[test]
fn invalid_markup_is_shown_as_typed() {
    for text in [
        "a < b",
        "R&D",
        "&#0;",
        "<b>open",
        "<B>a</B>",
        "<b><i>a</b></i>",
        "<b color='red'>a</b>",
        "<span color='reddish'>a</span>",
        "<span color='red' foreground='red'>a</span>",
        "<span size='0'>a</span>",
        "<span alpha='101%'>a</span>",
        "<span style='bold'>a</span>",
    ] {
        assert_eq!(seen(&set(text)), text);
    }
}

#[test]
fn a_colour_of_its_own_is_opaque_unless_an_alpha_is_in_force() {
    let block = set("a<span color='red'>b<span alpha='100%' color='#00F8'>c</span></span>");
    let colors: Vec<_> = runs(&block).into_iter().map(|(_, color)| color).collect();
    assert_eq!(colors, [INK, Color::rgba(1.0, 0.0, 0.0, 1.0), Color::rgba(0.0, 0.0, 1.0, 1.0)]);
}

#[test]
fn steps_count_from_the_nearest_size() {
    assert_eq!(ems("<big>a<small>b</small></big>", 1.0), [13653.0, 11378.0]);
    assert_eq!(ems("<span size='10pt'><big>a</big></span>", 1.0), [17067.0]);
    assert_eq!(ems("<span size='50%'><span font='12'>a</span></span>", 1.0), [8533.0]);
}

#[test]
fn steps_inside_a_font_without_a_size_count_from_the_size_outside() {
    assert_eq!(ems("<span font='Bold'><big>a</big></span>", 1.0), ems("<big>a</big>", 1.0));
}

#[test]
fn a_superscript_is_zoomed_once() {
    let (plain, zoomed) = (ems("m<sup>2</sup>", 1.0), ems("m<sup>2</sup>", 2.0));
    assert!((plain[1] / plain[0] - 0.7).abs() < 0.001);
    assert!((zoomed[1] - 2.0 * plain[1]).abs() <= 2.0);
}

#[test]
fn letter_spacing_goes_only_between_letters() {
    assert_eq!(set("<span letter_spacing='3072'>abc</span>").width(), 3 * 7 + 2 * 3);
}

#[test]
fn neighbours_share_an_underline_unless_its_colour_changes() {
    let fills = |text| items(&set(text), 0.0).iter().filter(|i| matches!(i, Item::Fill(_))).count();
    assert_eq!(fills("<u>a<b>b</b>c</u>"), 1);
    assert_eq!(fills("<u>a<span color='red'>b</span>c</u>"), 3);
    assert_eq!(fills("<span underline='double' background='red'>a</span>"), 3);
}

#[test]
fn a_rule_has_a_rounded_thickness_and_the_lower_of_two_goes_first() {
    let items = items(&set("<span underline='double'>a</span>"), 0.0);
    let rows = |item: &Item| match item {
        Item::Fill(fill) => Some([0, 2].map(|corner| (fill.points[corner].y - 111.0) * 256.0)),
        _ => None,
    };
    assert_eq!(Vec::from_iter(items.iter().filter_map(rows)), [[306.0, 431.0], [56.0, 181.0]]);
}

#[test]
fn a_caption_reads_upward() {
    let Item::Glyphs(run, _) = &items(&set("ab"), 90.0)[0] else { panic!("no glyphs") };
    let origins: Vec<_> = run.glyphs().map(|g| (g.origin.0.round(), g.origin.1.round())).collect();
    assert_eq!(origins, [(111.0, 100.0), (111.0, 93.0)]);
}

#[test]
fn input_past_a_limit_is_refused() {
    let refusal =
        |text: &str, points, zoom| try_set(text, "", points, zoom).unwrap_err().to_string();
    let too_large = "over the limit of 2000 pixels in a font's size";
    assert_eq!(refusal("", 1e6, 1.0), too_large);
    assert_eq!(refusal("a", 8.0, 1e300), too_large);
    assert_eq!(refusal("<span size='1e9%'>a</span>", 8.0, 1.0), too_large);
    assert!(refusal(&"<b>".repeat(101), 8.0, 1.0).contains("100 markup tags"));
    assert!(refusal(&"a".repeat(MOST_CHARACTERS + 1), 8.0, 1.0).contains("131072 characters"));
    assert!(refusal(&"a".repeat(1000), 1000.0, 1.0).contains("pixels in the letters"));
}

#[test]
fn newer_pangos_measure_empty_lines_and_missing_glyphs_otherwise() {
    let measure = |system, text, points, zoom| {
        let font = Font { description: "monospace".into(), points };
        let style = Style { like: Like::parse(system).unwrap(), ..Style::new(&font) };
        size(&lay_out(&Fonts::new(None), text, style, zoom).unwrap())
    };
    let heights = |system| [0.5, 1.5, 2.0].map(|zoom| measure(system, "a\n\nb", 8.0, zoom).1);
    assert_eq!([heights("debian12"), heights("debian13")], [[56, 38, 35], [42; 3]]);
    let boxes = ["ubuntu24.04", "debian13"].map(|system| measure(system, "温", 7.0, 1.0));
    assert_eq!(boxes, [(25, 12), (13, 17)]);
}

#[test]
fn a_path_can_be_refused_without_being_repeated() {
    let font = Font { description: "/secret/font.ttf".into(), points: 8.0 };
    let (open, closed) = (Fonts::new(None), Fonts::new(None).without_paths());
    assert!(lay_out(&open, "a", Style::new(&font), 1.0).is_ok());
    let refusal = lay_out(&closed, "a", Style::new(&font), 1.0).unwrap_err();
    assert_eq!(refusal.to_string(), "a font file cannot be used here");
}

fn fragment() -> impl Strategy<Value = String> {
    let tags = prop::sample::select(vec![
        ("b", ""),
        ("sup", ""),
        ("s", ""),
        ("span", " underline='low' overline='single' background='red'"),
        ("span", " rise='2147483647' letter_spacing='-2147483648'"),
        ("span", " font='Serif Italic 0'"),
    ]);
    let known =
        prop::sample::select(Vec::from_iter("fi\t\n (אلا温\u{301}\u{200D}\u{FE0F}😀".chars()));
    let text = prop::collection::vec(prop_oneof![4 => known, 1 => any::<char>()], 0..6);
    text.prop_map(String::from_iter).prop_recursive(3, 12, 3, move |inner| {
        (tags.clone(), prop::collection::vec(inner, 0..3))
            .prop_map(|((tag, more), inner)| format!("<{tag}{more}>{}</{tag}>", inner.concat()))
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_gives_finite_places_and_masks_inside_the_picture(
        text in fragment(),
        points in prop::sample::select(vec![0.0001, 0.7, 8.0, 30.0]),
        zoom in prop::sample::select(vec![1e-9, 0.3, 1.0, 2.5]),
        hinting in prop::sample::select(vec![Hinting::Normal, Hinting::Mono]),
        degrees in prop::sample::select(vec![0.0, 90.0, 33.0]),
        system in prop::sample::select(vec!["none", "rhel9", "debian13"]),
    ) {
        let like = Like::parse(system).unwrap();
        let font = Font { description: "Sans".into(), points };
        let style = Style { markup: true, hinting, like, ..Style::new(&font) };
        let block = lay_out(&Fonts::new(None), &text, style, zoom).unwrap();
        for item in items(&block, degrees) {
            let Item::Glyphs(run, _) = item else { continue };
            prop_assert!(run.glyphs().all(|glyph| (glyph.origin.0 + glyph.origin.1).is_finite()));
            let mut inside = true;
            run.masks([260, 260], like, false, |mask| {
                inside &= mask.left >= 0 && mask.left as usize + mask.width <= 260;
                inside &= mask.top >= 0 && mask.top as usize + mask.height <= 260;
            });
            prop_assert!(inside);
        }
    }
}
