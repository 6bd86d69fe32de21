use super::super::bundled::Bundled;
use super::super::prepared::{EMS, FILES, IDS};
use super::*;

fn mask(c: char, hinting: Hinting, variant: Variant) -> Mask {
    let face = Bundled::default().face(Bundled::kinds().next().unwrap()).clone();
    let id = face.glyph(c).unwrap();
    let strike = Strike::new(face, StrikeKey { face: 0, em: 11378, hinting });
    strike.mask(&strike.drawing(id, variant)).clone()
}

#[test]
fn an_upright_glyph_has_rrdtools_coverage() {
    let rows = [
        [16, 240, 132, 243, 255, 52],
        [16, 255, 133, 13, 0, 0],
        [16, 250, 4, 0, 0, 0],
        [16, 240, 0, 0, 0, 0],
        [16, 240, 0, 0, 0, 0],
        [16, 240, 0, 0, 0, 0],
    ];
    let expected = Mask { left: 1, top: -6, width: 6, height: 6, coverage: rows.concat() };
    assert_eq!(mask('r', Hinting::Normal, Variant::UPRIGHT), expected);
}

#[test]
fn turning_the_outline_is_not_turning_the_bitmap() {
    let rows = [
        [52, 0, 0, 0, 0, 0],
        [255, 0, 0, 0, 0, 0],
        [234, 13, 0, 0, 0, 0],
        [134, 132, 4, 0, 0, 0],
        [240, 255, 250, 240, 240, 240],
        [16, 16, 16, 16, 16, 16],
    ];
    let expected = Mask { left: -6, top: -7, width: 6, height: 6, coverage: rows.concat() };
    assert_eq!(mask('r', Hinting::Normal, Variant::turned(Turn::new(90.0))), expected);
}

#[test]
fn a_glyph_moves_by_quarters_of_a_pixel() {
    let moved = |subpixel| mask('r', Hinting::Normal, Variant { subpixel, ..Variant::UPRIGHT });
    let (right, down) = (moved([2, 0]), moved([0, 3]));
    assert_eq!((right.left, right.top, right.width, right.height), (2, -6, 5, 6));
    assert_eq!(right.coverage[..10], [144, 151, 211, 253, 180, 144, 224, 48, 2, 0]);
    assert_eq!((down.left, down.top, down.width, down.height), (1, -6, 6, 7));
    assert_eq!(down.coverage[..12], [4, 60, 3, 51, 64, 13, 16, 244, 191, 205, 192, 39]);
}

fn unprepared(strike: Strike) -> Strike {
    Strike { prepared: None, ..strike }
}

/// Each file's face, and its name.
fn faces() -> Vec<(Arc<Face>, &'static str)> {
    let bundled = Bundled::default();
    let all: Vec<_> = Bundled::kinds().map(|kind| bundled.face(kind).clone()).collect();
    let faces = FILES.iter().map(|&(key, _)| all[key as usize].clone());
    faces.zip(["SansMono", "Sans"]).collect()
}

fn strikes(face: &Arc<Face>) -> [Strike; EMS.len()] {
    let key = |em| StrikeKey { face: face.key(), em, hinting: Hinting::Normal };
    EMS.map(|em| Strike::new(face.clone(), key(em)))
}

fn record(strike: &Strike, id: u16) -> Vec<u8> {
    let drawing = strike.drawing(id, Variant::UPRIGHT);
    let Mask { left, top, width, height, coverage } = strike.mask(&drawing);
    let head = [*left as u8, *top as u8, *width as u8, *height as u8];
    [&head[..], coverage, &drawing.outline.pack()].concat()
}

fn file(face: &Arc<Face>) -> Vec<u8> {
    let strikes = strikes(face).map(unprepared);
    let records: Vec<_> =
        strikes.iter().flat_map(|strike| IDS.map(|id| record(strike, id))).collect();
    let mut offsets = vec![4 * (records.len() as u32 + 1)];
    records.iter().for_each(|next| offsets.push(offsets[offsets.len() - 1] + next.len() as u32));
    offsets.into_iter().flat_map(u32::to_le_bytes).chain(records.concat()).collect()
}

#[test]
#[expect(clippy::disallowed_methods, reason = "it rewrites the files")]
fn the_prepared_files_are_current() {
    let mut stale = Vec::new();
    for ((face, name), &(_, kept)) in faces().iter().zip(FILES) {
        let (path, fresh) = (format!("../../fonts/DejaVu{name}.prepared"), file(face));
        if fresh != kept {
            if std::env::var_os("RRDGRAPH_BLESS").is_some() {
                std::fs::write(&path, fresh).unwrap();
            }
            stale.push(path);
        }
    }
    assert!(stale.is_empty(), "{stale:?} were stale; RRDGRAPH_BLESS=1 rewrites them");
}

#[test]
fn a_prepared_glyph_is_the_one_that_hinting_gives() {
    for (face, _) in faces() {
        assert_eq!([' ', '~'].map(|c| face.glyph(c).unwrap()), [*IDS.start(), *IDS.end()]);
        for (quick, slow) in strikes(&face).iter().zip(strikes(&face).map(unprepared)) {
            assert!(quick.prepared.is_some());
            for id in 0..IDS.end() + 3 {
                for turn in [0.0, 90.0, 33.0].map(Turn::new).map(Variant::turned) {
                    assert_eq!(quick.drawing(id, turn).outline, slow.drawing(id, turn).outline);
                    let [a, b] = [quick, &slow].map(|strike| {
                        let mut sheet = Mask::blank([-25, -25], [25, 25]);
                        strike.bitmap(id, turn).add_to(&mut sheet, [0, 0]);
                        (sheet, strike.bitmap(id, turn).bounds())
                    });
                    assert_eq!(a, b);
                }
            }
        }
    }
}
