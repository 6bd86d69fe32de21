//! A column that may tell series apart: which of a few texts each row has.

use std::collections::HashMap;

use rrdgraph_base::error::Result;
use rrdgraph_base::memory;

use crate::records::cell_text;

#[derive(Default)]
pub struct Labels {
    /// In the order in which they first occur.
    pub names: Vec<String>,
    /// Each spelling that has occurred, with the place of its name.
    codes_by_cell: HashMap<Box<[u8]>, u16>,
    latest: Option<(Vec<u8>, u16)>,
    /// Empty as long as there is one name.
    codes: Vec<u16>,
    rows: usize,
    /// It has too many texts to be a key, and they are not kept.
    pub is_free: bool,
}

impl Labels {
    pub const MOST: usize = 10_000;

    pub fn bytes(&self) -> usize {
        size_of_val(&self.codes[..])
    }

    /// The place of a row's text among the names.
    pub fn code(&self, row: usize) -> usize {
        self.codes.get(row).map_or(0, |&code| code.into())
    }

    /// Respells its names, and makes one of those that then agree.
    pub fn respell(&mut self, usual: impl Fn(&str) -> &str) {
        let (mut names, mut codes) = (Vec::new(), HashMap::new());
        let recode = |name: &String| {
            *codes.entry(usual(name).to_owned()).or_insert_with_key(|name| {
                names.push(name.clone());
                names.len() as u16 - 1
            })
        };
        let new = Vec::from_iter(self.names.iter().map(recode));
        self.codes.iter_mut().for_each(|code| *code = new[usize::from(*code)]);
        self.names = names;
    }

    #[inline]
    pub fn push(&mut self, cell: &[u8]) -> Result<()> {
        let code = match &self.latest {
            _ if self.is_free => return Ok(()),
            Some((latest, code)) if latest == cell => *code,
            _ => self.look_up(cell),
        };
        if self.names.len() > 1 {
            let missing = self.rows + 1 - self.codes.len();
            memory::reserve(&mut self.codes, missing)?;
            self.codes.resize(self.rows, 0);
            self.codes.push(code);
        }
        self.rows += 1;
        Ok(())
    }

    fn look_up(&mut self, cell: &[u8]) -> u16 {
        /// A longer text is a remark.
        const LONGEST: usize = 1000;
        let code = match self.codes_by_cell.get(cell) {
            Some(&code) => code,
            None if self.names.len() == Self::MOST || cell.len() > LONGEST => {
                *self = Self { is_free: true, ..Self::default() };
                return 0;
            }
            None => {
                let name = cell_text(cell);
                let code = *self.codes_by_cell.entry(name.as_bytes().into()).or_insert_with(|| {
                    self.names.push(name.into_owned());
                    self.names.len() as u16 - 1
                });
                self.codes_by_cell.insert(cell.into(), code);
                code
            }
        };
        let (latest, latest_code) = self.latest.get_or_insert_default();
        cell.clone_into(latest);
        *latest_code = code;
        code
    }
}
