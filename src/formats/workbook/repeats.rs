//! Measuring an OpenDocument spreadsheet before calamine writes out its repeated rows and cells,
//! by which a few bytes could claim gigabytes.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::refusal::{BYTES_PER_CELL, damaged};
use crate::error::Result;

/// The attributes that give a cell something to hold.
const CONTENT_ATTRIBUTES: [&str; 7] = [
    "office:value",
    "office:value-type",
    "office:string-value",
    "office:date-value",
    "office:time-value",
    "office:boolean-value",
    "table:formula",
];
/// A cell's text and formula cost nothing more if its XML is no longer than this.
const ORDINARY_CELL_BYTES: f64 = 512.0;

/// Sizes are `f64` so that no product of counts overflows.
#[derive(Default)]
struct Tally {
    /// The cells that are spent so far, apart from the rectangle of the present sheet.
    cells: f64,
    /// The rectangle from A1 that holds every filled cell of the present sheet.
    height: f64,
    width: f64,
    /// The rows up to and including the present one, and how often that one is repeated.
    rows: f64,
    row_repeats: f64,
    /// The cells up to and including the present one in its row, and how often it is repeated.
    columns: f64,
    cell_repeats: f64,
}

impl Tally {
    fn start_row(&mut self, repeats: f64) {
        self.row_repeats = repeats;
        self.rows += repeats;
        self.columns = 0.0;
        self.cell_repeats = 0.0;
    }

    fn start_cell(&mut self, repeats: f64, is_filled: bool) {
        // Even an empty run is written out, once, if another cell follows it in the row.
        self.cells += self.cell_repeats / 2.0;
        self.cell_repeats = repeats;
        self.columns += repeats;
        if is_filled {
            self.height = self.rows;
            self.width = self.width.max(self.columns);
        }
    }

    /// Counts text that is copied into every repeat of the present cell.
    fn add_text(&mut self, bytes: f64) {
        self.cells += self.row_repeats * self.cell_repeats * bytes / BYTES_PER_CELL as f64;
    }

    fn end_sheet(&mut self) {
        *self = Self {
            cells: self.cells + self.height * self.width,
            ..Self::default()
        };
    }
}

/// Returns about how many cells' worth of memory the sheets in `content.xml` take when written out.
pub fn cells_written_out(content: &[u8]) -> Result<usize> {
    let mut reader = Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let mut tally = Tally::default();
    let mut cell_start = 0;
    loop {
        let position = reader.buffer_position();
        match reader.read_event().map_err(damaged)? {
            Event::Start(tag) => match tag.name().as_ref() {
                "table:table-row" => tally.start_row(repeats(&tag, "table:number-rows-repeated")?),
                "table:table-cell" | "table:covered-table-cell" => {
                    cell_start = position;
                    let repeats = repeats(&tag, "table:number-columns-repeated")?;
                    tally.start_cell(repeats, is_filled(&tag));
                }
                // A run of spaces.
                "text:s" => tally.add_text(repeats(&tag, "text:c")?),
                _ => {}
            },
            Event::End(tag) => match tag.name().as_ref() {
                "table:table-cell" | "table:covered-table-cell" => {
                    let bytes = (position - cell_start) as f64;
                    tally.add_text((bytes - ORDINARY_CELL_BYTES).max(0.0));
                }
                "table:table" => tally.end_sheet(),
                _ => {}
            },
            Event::Eof => {
                tally.end_sheet();
                return Ok(tally.cells as usize);
            }
            _ => {}
        }
    }
}

fn is_filled(cell: &BytesStart) -> bool {
    CONTENT_ATTRIBUTES
        .iter()
        .any(|name| !matches!(cell.try_get_attribute(name), Ok(None)))
}

/// Returns the count in an attribute, which is at least 1.
fn repeats(tag: &BytesStart, name: &str) -> Result<f64> {
    let Some(attribute) = tag.try_get_attribute(name).map_err(damaged)? else {
        return Ok(1.0);
    };
    let count: u32 = attribute.value.parse().map_err(damaged)?;
    Ok(f64::from(count.max(1)))
}
