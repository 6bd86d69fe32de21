//! PDF 1.6, with the fonts embedded as subsets so that its text can be searched.

use pdf_writer::{
    Filter, Finish, Name, Pdf, Rect, Ref,
    types::{FunctionShadingType, MaskType},
};
use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;

use super::{
    deflate,
    interner::Interner,
    marks,
    operators::{Page, rgb},
    page_size,
    subset::Subset,
};
use crate::font::GlyphRun;
use crate::render::color;
use crate::scene::{Color, Gradient, Item, Scene};

pub fn encode(scenes: &[&Scene], limits: &Limits) -> Result<Vec<u8>> {
    let (mut writer, mut pages) = (Writer::new(scenes[0]), Vec::new());
    for scene in scenes {
        for item in marks(&scene.items) {
            limits.check()?;
            writer.paint(&item);
        }
        let next = Page::new(scenes.get(pages.len() + 1).unwrap_or(scene));
        pages
            .push((deflate(&std::mem::replace(&mut writer.page, next).finish()), page_size(scene)));
        writer.alpha = None;
    }
    writer.finish(&pages, if scenes[0].like.pdf_1_7 { 7 } else { 6 })
}

/// The current page, and the resources that all pages call by a letter and a number.
struct Writer {
    page: Page,
    /// `a`
    alphas: Interner<u8, u8>,
    /// `s`, and `m` for the mask of one that is translucent.
    ramps: Interner<[[u8; 4]; 2], [Color; 2]>,
    /// `f`
    fonts: Interner<u64, Subset>,
    /// The alpha in force, if it is known.
    alpha: Option<u8>,
}

impl Writer {
    fn new(scene: &Scene) -> Self {
        let page = Page::new(scene);
        Self {
            page,
            alphas: Interner::new(),
            ramps: Interner::new(),
            fonts: Interner::new(),
            alpha: None,
        }
    }

    fn paint(&mut self, item: &Item) {
        match item {
            Item::Fill(fill) => self.with_alpha(fill.color.alpha).fill(fill),
            Item::Stroke(stroke) => self.with_alpha(stroke.color.alpha).stroke(stroke),
            Item::Ticks(ticks) => {
                ticks.strokes().for_each(|stroke| self.paint(&Item::Stroke(stroke)))
            }
            Item::Gradient(gradient) => self.gradient(gradient),
            Item::Glyphs(run, color) => {
                self.with_alpha(color.alpha).fill_color(*color);
                self.text(run);
            }
            Item::Clip(clip) => {
                self.page.clip(*clip);
                self.alpha = None;
            }
        }
    }

    fn with_alpha(&mut self, alpha: f64) -> &mut Page {
        let alpha = color::byte(alpha);
        if self.alpha.replace(alpha) != Some(alpha) {
            self.page.code.put("/a").integer(self.alphas.number(alpha, || alpha)).put(" gs\n");
        }
        &mut self.page
    }

    fn gradient(&mut self, gradient: &Gradient) {
        let ends = [gradient.from.1, gradient.to.1];
        let key = ends.map(|end| [end.red, end.green, end.blue, end.alpha].map(color::byte));
        let number = self.ramps.number(key, || ends);
        let masked = is_translucent(&self.ramps.entries[number]);
        self.with_alpha(1.0).gradient(gradient, |code| {
            if masked {
                code.put("/m").integer(number).put(" gs ");
            }
            code.put("/s").integer(number).put(" sh\n");
        });
    }

    /// Shows a run as one string where it can, as readers take each string for a word or more.
    fn text(&mut self, run: &GlyphRun) {
        let em = run.em();
        if em <= 0.0 {
            return;
        }
        let number = self.fonts.number(run.face().key(), || Subset::new(run.face().clone()));
        let (font, code) = (&mut self.fonts.entries[number], &mut self.page.code);
        let (sin, cos) = run.degrees().to_radians().sin_cos();
        code.put("BT /f").integer(number).put(" ").number(em).put(" Tf\n");
        // Where the reader's pen is, along and across the baseline.
        let mut pen: Option<(f64, f64)> = None;
        for glyph in run.glyphs() {
            let (x, y) = glyph.origin;
            let (along, across) = (x * cos - y * sin, x * sin + y * cos);
            if let Some((reached, _)) = pen.filter(|pen| (pen.1 - across).abs() < 0.001) {
                code.number(((reached - along) * 10_000.0 / em).round() / 10.0);
            } else {
                code.put(if pen.is_some() { "] TJ\n" } else { "" });
                code.numbers([cos, -sin, -sin, -cos, x, y]).put(" Tm [");
            }
            let (character, advance) = font.add(&glyph);
            code.put("<").hex(&character.to_be_bytes()).put(">");
            pen = Some((along + advance * em, across));
        }
        code.put(if pen.is_some() { "] TJ ET\n" } else { "ET\n" });
    }

    /// Each page comes as its compressed contents and its size.
    fn finish(self, contents: &[(Vec<u8>, [f64; 2])], minor_version: u8) -> Result<Vec<u8>> {
        let (mut pdf, mut ids) = (Pdf::new(), Ref::new(1));
        pdf.set_version(1, minor_version);
        let [catalog, pages] = [(); 2].map(|()| ids.bump());
        let kids = Vec::from_iter(contents.iter().map(|_| [ids.bump(), ids.bump()]));
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids(kids.iter().map(|[page, _]| *page)).count(kids.len() as i32);
        for ([_, stream], (bytes, _)) in kids.iter().zip(contents) {
            pdf.stream(*stream, bytes).filter(Filter::FlateDecode);
        }

        let (mut states, mut shadings, mut fonts) = (Vec::new(), Vec::new(), Vec::new());
        for (number, &alpha) in self.alphas.entries.iter().enumerate() {
            let (id, alpha) = (ids.bump(), f32::from(alpha) / 255.0);
            pdf.ext_graphics(id).stroking_alpha(alpha).non_stroking_alpha(alpha);
            states.push((format!("a{number}"), id));
        }
        for (number, ends) in self.ramps.entries.iter().enumerate() {
            shadings.push((format!("s{number}"), shading(&mut pdf, &mut ids, ends.map(rgb))));
            if is_translucent(ends) {
                states.push((
                    format!("m{number}"),
                    mask(&mut pdf, &mut ids, ends.map(|end| end.alpha)),
                ));
            }
        }
        for (number, font) in self.fonts.entries.iter().enumerate() {
            fonts.push((format!("f{number}"), font.embed(&mut pdf, &mut ids)?));
        }

        for ([page, stream], &(_, [width, height])) in kids.into_iter().zip(contents) {
            let mut page = pdf.page(page);
            page.parent(pages).contents(stream);
            page.media_box(Rect::new(0.0, 0.0, width as f32, height as f32));
            page.group().transparency().isolated(true).color_space().device_rgb();
            let mut resources = page.resources();
            resources.ext_g_states().pairs(named(&states));
            resources.shadings().pairs(named(&shadings));
            resources.fonts().pairs(named(&fonts));
            resources.finish();
            page.finish();
        }
        Ok(pdf.finish())
    }
}

fn named(resources: &[(String, Ref)]) -> impl Iterator<Item = (Name<'_>, Ref)> {
    resources.iter().map(|(name, id)| (Name(name.as_bytes()), *id))
}

fn is_translucent(ends: &[Color; 2]) -> bool {
    ends.iter().any(|end| end.alpha < 1.0)
}

/// A change of colour from (0, 0) to (1, 0).
fn shading(pdf: &mut Pdf, ids: &mut Ref, ends: [[f64; 3]; 2]) -> Ref {
    let (id, function) = (ids.bump(), ids.bump());
    let [from, to] = ends.map(|end| end.map(|channel| channel as f32));
    pdf.exponential_function(function).domain([0.0, 1.0]).c0(from).c1(to).n(1.0);
    let mut shading = pdf.function_shading(id);
    shading.shading_type(FunctionShadingType::Axial).color_space().device_rgb();
    shading.coords([0.0, 0.0, 1.0, 0.0]).extend([true, true]).function(function);
    id
}

/// A graphics state in which alpha changes from (0, 0) to (1, 0). Shadings have none themselves.
fn mask(pdf: &mut Pdf, ids: &mut Ref, alphas: [f64; 2]) -> Ref {
    const REACH: f32 = 10_000.0;
    let (id, form_id) = (ids.bump(), ids.bump());
    let greys = shading(pdf, ids, alphas.map(|alpha| [alpha; 3]));
    let mut form = pdf.form_xobject(form_id, b"/s sh");
    form.bbox(Rect::new(-REACH, -REACH, REACH, REACH));
    form.group().transparency().color_space().device_rgb();
    form.resources().shadings().pair(Name(b"s"), greys);
    form.finish();
    pdf.ext_graphics(id).soft_mask().subtype(MaskType::Luminosity).group(form_id);
    id
}
