//! Getting the cells of a workbook from calamine.

use std::fmt::Display;
use std::io::Cursor;

use calamine::{Data, DataRef, Ods, Reader, SheetType, SheetVisible, Xls, XlsOptions, Xlsx};
use zip::ZipArchive;

use super::refusal::{Allowance, damaged};
use super::repeats;
use super::sheet::{Place, Sheet, Value};
use crate::error::Result;
use crate::formats::budget::Budget;

/// How an .xls file starts. So does any workbook that has a password.
const COMPOUND_FILE_MAGIC: &[u8] = b"\xd0\xcf\x11\xe0";
const XLSX_MEMBER: &str = "[Content_Types].xml";
const WORKBOOK_MEMBER: &str = "xl/workbook.xml";
/// A program that cannot work out formulas sets this, and stores 0 for each result.
const AWAITS_CALCULATION: &[u8] = b"fullCalcOnLoad=\"1\"";
const ODS_MEMBER: &str = "content.xml";

/// The allowance and the free memory are checked once for this many cells of a stream.
const CELLS_PER_CHECK: usize = 1 << 16;

type Bytes<'a> = Cursor<&'a [u8]>;

/// Whether this is a workbook. One in a zip archive is known only by the list at the archive's end.
pub fn recognises(bytes: &[u8]) -> bool {
    if !bytes.starts_with(b"PK") {
        return bytes.starts_with(COMPOUND_FILE_MAGIC);
    }
    ZipArchive::new(Cursor::new(bytes)).is_ok_and(|archive| {
        [XLSX_MEMBER, ODS_MEMBER]
            .iter()
            .any(|name| archive.index_for_name(name).is_some())
    })
}

pub fn sheets(bytes: &[u8], budget: &mut Budget, mut allowance: Allowance) -> Result<Vec<Sheet>> {
    if bytes.starts_with(COMPOUND_FILE_MAGIC) {
        let mut options = XlsOptions::default();
        options.max_cells = allowance.cells;
        return whole_sheets(Xls::new_with_options(Cursor::new(bytes), options).map_err(damaged)?);
    }
    // calamine unpacks without a limit, so every member is first unpacked within ours.
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let is_xlsx = archive.index_for_name(XLSX_MEMBER).is_some();
    let mut awaits_calculation = false;
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(damaged)?;
        let holds_cells = member
            .name_raw()
            .eq_ignore_ascii_case(ODS_MEMBER.as_bytes());
        let holds_settings = member.name_raw() == WORKBOOK_MEMBER.as_bytes();
        let unpacked = budget.unpack(member)?;
        awaits_calculation |=
            holds_settings && memchr::memmem::find(&unpacked, AWAITS_CALCULATION).is_some();
        if holds_cells && !is_xlsx {
            allowance.spend(repeats::cells_written_out(&unpacked)?)?;
        }
    }
    if is_xlsx {
        return streamed_sheets(
            Xlsx::new(Cursor::new(bytes)).map_err(damaged)?,
            allowance,
            awaits_calculation,
        );
    }
    whole_sheets(Ods::new(Cursor::new(bytes)).map_err(damaged)?)
}

/// Returns the names of the sheets that are shown and have cells, as a chart does not.
fn worksheet_names<'a>(workbook: &impl Reader<Bytes<'a>>) -> Vec<String> {
    let sheets = workbook.sheets_metadata().iter();
    sheets
        .filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible)
        .map(|sheet| sheet.name.clone())
        .collect()
}

/// Reads cell by cell, so that the space between distant cells costs nothing.
fn streamed_sheets(
    mut workbook: Xlsx<Bytes>,
    mut allowance: Allowance,
    awaits_calculation: bool,
) -> Result<Vec<Sheet>> {
    let mut sheets = Vec::new();
    let mut cells_read = 0;
    for name in worksheet_names(&workbook) {
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        let mut sheet = Sheet::new(&name);
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            if cells_read % CELLS_PER_CHECK == 0 {
                allowance.spend(CELLS_PER_CHECK)?;
            }
            cells_read += 1;
            let (row, column) = cell.pos;
            let value = match cell.value {
                DataRef::Empty if cell.formula.is_some() => Some(Value::Uncalculated),
                DataRef::Float(0.0) | DataRef::Int(0)
                    if cell.formula.is_some() && awaits_calculation =>
                {
                    Some(Value::Uncalculated)
                }
                DataRef::SharedString(text) => Value::from_text(text),
                other => Value::from_data(&other.into()),
            };
            sheet.set(Place { row, column }, value);
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

/// Reads a format whose sheets calamine holds in full.
fn whole_sheets<'a, R>(mut workbook: R) -> Result<Vec<Sheet>>
where
    R: Reader<Bytes<'a>, Error: Display>,
{
    let place = |start: Option<(u32, u32)>, down: usize, across: usize| {
        let (top, left) = start.unwrap_or_default();
        Place {
            row: top.saturating_add(down as u32),
            column: left.saturating_add(across as u32),
        }
    };
    let mut sheets = Vec::new();
    for name in worksheet_names(&workbook) {
        let mut sheet = Sheet::new(&name);
        let values = workbook.worksheet_range(&name).map_err(damaged)?;
        for (down, across, data) in values.used_cells() {
            sheet.set(place(values.start(), down, across), Value::from_data(data));
        }
        let formulas = workbook.worksheet_formula(&name).map_err(damaged)?;
        for (down, across, _) in formulas.used_cells() {
            let place = place(formulas.start(), down, across);
            if matches!(
                values.get_value((place.row, place.column)),
                None | Some(Data::Empty)
            ) {
                sheet.set(place, Some(Value::Uncalculated));
            }
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}
