//! Several graphs under one heading: side by side in a picture, or as a report on pages of A4.

use rrdgraph_base::error::Result;
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use rrdgraph_base::time::Span;
use rrdgraph_draw::font::Fonts;
use rrdgraph_draw::scene::{Color, Fill, Item, Scene, point};
use rrdgraph_draw::text::{self, Block, Font, Style};

use crate::chart::{Chart, Extent, Look, muted, prose};
use crate::report::statistics::{Statistics, range_in_words};
use crate::script::Draft;

/// Points to a layout unit, at which a page's texts are of a size for print.
const PAGE_ZOOM: f64 = 0.7;
const PAGE: [f64; 2] = [595.0 / PAGE_ZOOM, 842.0 / PAGE_ZOOM];
const PAGE_MARGIN: f64 = 45.0;
const MARGIN: f64 = 12.0;
const GAP: f64 = 8.0;

#[derive(Debug, Clone)]
pub struct Sheet {
    pub title: String,
    /// Nothing if each graph has its own.
    pub span: Option<Span>,
    /// With one, it is a report.
    pub table: Option<Statistics>,
    /// What is not shown.
    pub notes: Vec<String>,
}

/// Fills pages from the top down.
struct Printer<'a> {
    look: Look,
    fonts: &'a Fonts,
    limits: &'a Limits,
    pages: Vec<Scene>,
    /// Of each page. A picture has no end.
    size: [f64; 2],
    margin: f64,
    y: f64,
}

impl Sheet {
    /// Makes one of its charts as wide as the others.
    pub fn fit(&self, chart: &mut Chart) {
        let (Extent::Plot(width) | Extent::Picture(width)) = chart.width;
        chart.width = Extent::Picture(if self.table.is_some() {
            (PAGE[0] - 2.0 * PAGE_MARGIN) as i64
        } else {
            width
        });
        if self.table.is_some() {
            chart.look.zoom = PAGE_ZOOM;
        }
    }

    /// Its range, with the name of the zone if one was given.
    pub fn subtitle(&self, draft: &Draft) -> String {
        let options = &draft.options;
        let range = self.span.map(|span| range_in_words(span, &draft.shown_clock()));
        let zone = options
            .zone
            .as_ref()
            .filter(|zone| zone.contains('/') && !options.utc && range.is_some());
        range.unwrap_or_default() + &zone.map(|zone| format!(" ({zone})")).unwrap_or_default()
    }

    /// One scene, or one for each page of a report. `draft` is that of any of the graphs.
    pub fn lay_out(
        &self,
        graphs: Vec<Scene>,
        draft: &Draft,
        fonts: &Fonts,
        limits: &Limits,
    ) -> Result<Vec<Scene>> {
        let abreast = if self.table.is_some() { 1 } else { graphs.len().min(2) };
        let cell = graphs.iter().map(|graph| graph.width).fold(0.0, f64::max) + GAP;
        let (size, margin) = match self.table {
            Some(_) => (PAGE, PAGE_MARGIN),
            None => ([abreast as f64 * cell - GAP + 2.0 * MARGIN, f64::INFINITY], MARGIN),
        };
        let blank = Scene { items: Vec::new(), width: size[0], height: size[1], ..graphs[0] };
        let look = Look { zoom: blank.zoom, ..draft.look() };
        let mut printer =
            Printer { look, fonts, limits, pages: vec![blank], size, margin, y: margin };
        let (title, legend) = (printer.look.fonts.title.clone(), printer.look.fonts.legend.clone());
        printer.paragraph(&self.title, &Font { points: title.points * 1.5, ..title }, false)?;
        printer.paragraph(
            &self.subtitle(draft),
            &Font { points: legend.points * 1.15, ..legend.clone() },
            true,
        )?;
        printer.y += GAP;
        if let Some(table) = &self.table {
            printer.table(&table.cells())?;
            table.remarks().iter().try_for_each(|note| printer.paragraph(note, &legend, true))?;
            printer.y += 2.0 * GAP;
        }
        let mut graphs = graphs.into_iter().peekable();
        while graphs.peek().is_some() {
            let row = Vec::from_iter(graphs.by_ref().take(abreast));
            let top = printer.room(row.iter().map(|graph| graph.height).fold(0.0, f64::max) + GAP);
            for (place, graph) in row.into_iter().enumerate() {
                printer.page().place(graph, point(margin + place as f64 * cell, top));
            }
        }
        self.notes.iter().try_for_each(|note| printer.paragraph(note, &legend, true))?;
        printer.finish(&self.title)
    }
}

impl Printer<'_> {
    fn page(&mut self) -> &mut Scene {
        self.pages.last_mut().expect("there is a page from the start")
    }

    fn fits(&self, height: f64) -> bool {
        self.y + height <= self.size[1] - self.margin || self.y == self.margin
    }

    /// Takes so much height, on a new page if need be, and gives its top.
    fn room(&mut self, height: f64) -> f64 {
        if !self.fits(height) {
            self.pages.push(Scene { items: Vec::new(), ..self.pages[0] });
            self.y = self.margin;
        }
        self.y += height;
        self.y - height
    }

    fn set(&self, text: &str, font: &Font) -> Result<Block> {
        self.limits.check()?;
        let style =
            Style { hinting: self.look.hinting, region: self.look.region, ..Style::new(font) };
        text::lay_out(self.fonts, text, style, self.look.zoom)
    }

    fn ink(&self, is_muted: bool) -> Color {
        if is_muted { muted(&self.look) } else { self.look.colors.font }
    }

    fn paint(&mut self, block: &Block, [x, y]: [f64; 2], is_muted: bool) {
        let ink = self.ink(is_muted);
        block.paint(point(x.round(), y.round()), point(0.0, 0.0), 0.0, ink, &mut self.page().items);
    }

    /// The lines that a text takes in a width.
    fn wrapped(&self, text: &str, font: &Font, width: f64) -> Result<Vec<Block>> {
        const MOST_LINES: usize = 8;
        let text = raw::readable(text);
        let mut letters = text.chars().count().clamp(1, 400);
        loop {
            let lines = prose::wrap(&text, letters, MOST_LINES)
                .into_iter()
                .map(|line| self.set(&line, font));
            let lines = lines.collect::<Result<Vec<_>>>()?;
            let widest = lines.iter().map(Block::width).max().unwrap_or(0) as f64;
            if widest <= width || letters == 1 {
                return Ok(lines);
            }
            letters = ((letters as f64 * width / widest) as usize).clamp(1, letters - 1);
        }
    }

    fn paragraph(&mut self, text: &str, font: &Font, is_muted: bool) -> Result<()> {
        // A graph's title stands so far in from its edge.
        const INSET: f64 = 12.0;
        for line in self
            .wrapped(text, font, self.size[0] - 2.0 * (self.margin + INSET))?
            .iter()
            .filter(|_| !text.is_empty())
        {
            let top = self.room(line.height() as f64 + 2.0);
            self.paint(line, [self.margin + INSET, top], is_muted);
        }
        Ok(())
    }

    fn band(&mut self, top: f64, height: f64, color: Color) {
        let (left, right) = (self.margin + GAP, self.size[0] - self.margin - GAP);
        self.page().items.push(rectangle([left, top], [right, top + height], color));
    }

    /// The first row is of headings, which each page repeats. Names wrap in the room that numbers leave.
    fn table(&mut self, cells: &[Vec<String>]) -> Result<()> {
        const PADDING: f64 = 3.0;
        let font =
            Font { points: self.look.fonts.legend.points * 0.95, ..self.look.fonts.legend.clone() };
        let numbers =
            |row: &Vec<String>| row[1..].iter().map(|cell| self.set(cell, &font)).collect();
        let numbers = cells.iter().map(numbers).collect::<Result<Vec<Vec<_>>>>()?;
        let width = |column: usize| {
            numbers.iter().map(|row| row[column].width()).max().unwrap_or(0) as f64 + 1.5 * GAP
        };
        let widths = Vec::from_iter((0..numbers[0].len()).map(width));
        let left = self.margin + 1.5 * GAP;
        let for_names = (self.size[0] - 2.0 * left - widths.iter().sum::<f64>()).max(10.0 * GAP);
        for index in 1..cells.len() {
            let lines = self.wrapped(&cells[index][0], &font, for_names)?;
            let height = |lines: &[Block]| {
                lines.iter().map(Block::height).sum::<i64>() as f64 + 2.0 * PADDING
            };
            let headings = (index == 1 || !self.fits(height(&lines)))
                .then(|| self.wrapped(&cells[0][0], &font, for_names))
                .transpose()?;
            for (row, lines) in headings.map(|lines| (0, lines)).into_iter().chain([(index, lines)])
            {
                if row == 0 && index > 1 {
                    self.y = self.size[1];
                }
                let top = self.room(height(&lines));
                if row % 2 == 1 {
                    self.band(top, height(&lines), self.ink(false).with_alpha(0.05));
                }
                for (place, line) in lines.iter().enumerate() {
                    self.paint(
                        line,
                        [left, top + PADDING + (place as i64 * line.height()) as f64],
                        row == 0,
                    );
                }
                let mut right = left + for_names;
                for (number, width) in numbers[row].iter().zip(&widths) {
                    right += width;
                    self.paint(number, [right - number.width() as f64, top + PADDING], row == 0);
                }
            }
        }
        self.y += GAP;
        Ok(())
    }

    /// Gives each page its ground and its number, or a picture its height.
    fn finish(mut self, title: &str) -> Result<Vec<Scene>> {
        let (count, [width, height], font) =
            (self.pages.len(), self.size, self.look.fonts.legend.clone());
        let mut pages = std::mem::take(&mut self.pages);
        for (number, page) in (1..).zip(&mut pages) {
            if height.is_finite() {
                let title = prose::wrap(&raw::readable(title), 80, 1).concat();
                let footer = self.set(&format!("{title} · Page {number} of {count}"), &font)?;
                let place = point(
                    ((width - footer.width() as f64) / 2.0).round(),
                    height - self.margin + GAP,
                );
                footer.paint(place, point(0.0, 0.0), 0.0, self.ink(true), &mut page.items);
            } else {
                page.height = self.y + self.margin;
            }
            page.items.insert(0, rectangle([0.0; 2], [width, page.height], self.look.colors.back));
        }
        Ok(pages)
    }
}

fn rectangle([left, top]: [f64; 2], [right, bottom]: [f64; 2], color: Color) -> Item {
    Item::Fill(Fill {
        points: vec![
            point(left, top),
            point(left, bottom),
            point(right, bottom),
            point(right, top),
        ],
        color,
    })
}
