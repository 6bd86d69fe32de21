//! Random graphs of a line that jumps between two known values.

use fastrand::Rng;

use super::ensure;
use super::labels::{Label, Ruler};
use super::page::Page;

const LEFT_COLOR: &str = "#ff0001";
const RIGHT_COLOR: &str = "#ff0002";

/// In these lists, `|` separates the choices.
const TEXTS: &str = "-t Traffic|-t A_title_that_is_far_longer_than_a_small_picture_is_wide|\
    -v bytes_per_second|-v Größe|-W made_by_us|-m 2|-m 1.5|--theme dark|-E|-g|--border 4";
const LAYOUTS: &str = "||||--legend-position=north|--legend-position=west|--legend-position=east";
const FONTS: &str = "|||-n AXIS:6|-n AXIS:10|-n DEFAULT:9:DejaVu_Sans_Mono|-n LEGEND:12";
const PREFIXED: &str = "%.0lf_%sbit/s|%.1lf%s|%6.2lf_%Sbit/s";

#[derive(Clone, Copy)]
pub enum Right {
    None,
    Mirror { scale: f64, shift: f64 },
    Independent([f64; 2]),
}

pub struct Graph {
    pub command: String,
    /// The lower and the upper value of the line.
    values: [f64; 2],
    pub right: Right,
    pub base: f64,
    pub logarithmic: bool,
    /// Whether the left and the right axis have a format with a prefix.
    pub prefixed: [bool; 2],
}

fn pick(random: &mut Rng, choices: &'static str) -> &'static str {
    random.choice(choices.split('|').collect::<Vec<_>>()).unwrap()
}

/// From 0, across it, over many decades, or a small change on a large value.
fn values(random: &mut Rng, positive: bool) -> [f64; 2] {
    let size = 10f64.powf(random.f64() * 24.0 - 9.0);
    let [a, b] = match random.u32(if positive { 2..5 } else { 0..5 }) {
        0 => [0.0, size],
        1 => [-size * 3.0 * random.f64(), size],
        2 => [size * 10f64.powf(-8.0 * random.f64() - 0.1), size],
        _ => [size, size * (1.0 + 10f64.powf(-6.0 * random.f64()))],
    };
    if !positive && random.u32(..4) == 0 { [-b, -a] } else { [a, b] }
}

fn line(name: &str, [low, high]: [f64; 2], color: &str) -> String {
    format!(
        "CDEF:{name}=t,POP,TIME,1712100000,LT,{low:e},{high:e},IF \
         GPRINT:{name}:MAX:%.1lf_%sW LINE:{name}{color}:Power"
    )
}

impl Graph {
    pub fn random(random: &mut Rng) -> Self {
        let logarithmic = random.u32(..5) == 0;
        let values @ [low, high] = values(random, logarithmic);
        let base = if random.u32(..5) == 0 && high.abs() > 1.0 { 1024.0 } else { 1000.0 };
        let right = match random.u32(..6) {
            0 => Right::Mirror { scale: 8.0, shift: 0.0 },
            1 if !logarithmic => Right::Mirror { scale: -1.8, shift: high },
            2 => Right::Independent(self::values(random, false)),
            _ => Right::None,
        };
        let prefixed = [random.u32(..3) == 0, !matches!(right, Right::None) && random.bool()];

        let (width, height) = (random.u32(150..900), random.u32(100..400));
        let mut words = vec![format!("-w {width} -h {height} -b {base}")];
        words.extend(TEXTS.split('|').filter(|_| random.u32(..5) == 0).map(str::to_owned));
        words.extend([LAYOUTS, FONTS].map(|choices| pick(random, choices).to_owned()));
        words.push(match random.u32(..8) {
            0 => format!("-r -l {low:e} -u {high:e}"),
            _ if logarithmic => pick(random, "|--units=si").to_owned(),
            1 if base == 1000.0 => {
                format!("-A -y {:e}:1", 10f64.powf((high - low).log10().round()) / 2.0)
            }
            2 => format!("-X {}", 3 * ((high - low).log10() as i32 / 3 + random.i32(-1..=2))),
            _ => pick(random, "|-A|-A|-M|-J|-Y|-A -Y").to_owned(),
        });
        words.extend(logarithmic.then(|| "-o".to_owned()));
        for (side, _) in ["left", "right"].iter().zip(prefixed).filter(|(_, has)| *has) {
            words.push(format!("--{side}-axis-format {}", pick(random, PREFIXED)));
        }
        words.push("DEF:t=golden/rrd/sys.rrd:load:AVERAGE".to_owned());
        words.push(line("a", values, LEFT_COLOR));
        let caption = pick(random, "|--right-axis-label other_units");
        words.push(match right {
            Right::None => String::new(),
            Right::Mirror { scale, shift } => format!("--right-axis {scale}:{shift:e} {caption}"),
            Right::Independent(values) => {
                format!("{}:yaxis=2 --right-axis auto {caption}", line("b", values, RIGHT_COLOR))
            }
        });
        Self { command: words.join(" "), values, right, base, logarithmic, prefixed }
    }

    /// From the ends that the graph reports.
    pub fn left_ruler(&self, page: &Page) -> Result<Ruler, String> {
        let (plot, geometry) = (page.plot(), page.geometry);
        let ruler = Ruler {
            values: [geometry.value_min, geometry.value_max],
            heights: [plot.bottom, plot.top],
            logarithmic: self.logarithmic,
        };
        borne_out(ruler, self.values, page, LEFT_COLOR, 1.5)
    }

    /// An independent axis reports no ends, so its outer labels stand for them.
    pub fn right_ruler(&self, page: &Page, labels: &[Label]) -> Result<Ruler, String> {
        match (self.right, labels) {
            (Right::Mirror { scale, shift }, _) => {
                let left = self.left_ruler(page)?;
                Ok(Ruler { values: left.values.map(|value| value * scale + shift), ..left })
            }
            (Right::Independent(values), [first, .., last]) => {
                let ruler = Ruler {
                    values: [first.value(), last.value()],
                    heights: [first.text.height, last.text.height],
                    logarithmic: false,
                };
                borne_out(ruler, values, page, RIGHT_COLOR, 3.0)
            }
            _ => Err("the right axis has no scale".to_owned()),
        }
    }
}

/// The ruler, if the line of a colour lies where it puts the line's values.
fn borne_out(
    ruler: Ruler,
    values: [f64; 2],
    page: &Page,
    color: &str,
    leeway: f64,
) -> Result<Ruler, String> {
    let line = page.strokes.iter().find(|stroke| stroke.color == color).unwrap().bounds;
    let (wanted, drawn) = (values.map(|value| ruler.height(value)), [line.bottom, line.top]);
    let agree = wanted.iter().zip(drawn).all(|(wanted, drawn)| (wanted - drawn).abs() <= leeway);
    ensure(agree, || format!("the line {color} is at {drawn:?}, not at {wanted:?}"))?;
    Ok(ruler)
}
