//! Cutting a table into cells, and reading numbers with whichever decimal mark it uses.

use crate::error::{Error, Result, bail};
use crate::formats::parse_number;
use crate::text::clip;

/// What spreadsheets put where a number should be.
const ERROR_VALUES: [&str; 8] = [
    "#N/A", "#DIV", "#VALUE", "#REF", "#NUM", "#NAME", "#NULL", "##",
];

pub fn is_comment(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t', '"']);
    line.starts_with(['#', '%'])
        && !ERROR_VALUES[..7]
            .iter()
            .any(|error| line.starts_with(error))
        && !is_overflow(line)
}

/// A cell that a spreadsheet filled with `#` because the column was too narrow, followed by more cells.
fn is_overflow(line: &str) -> bool {
    line.starts_with("###") && line.trim_start_matches('#').starts_with([',', ';', '\t'])
}

/// Whether a cell is meant as a number, even if it is no usable one.
pub fn is_numeric(cell: &str) -> bool {
    let bare = cell.trim_start_matches(['+', '-', '−', '–', '(']);
    let starts_like_one = bare
        .trim_start_matches(['.', ','])
        .starts_with(|c: char| c.is_ascii_digit());
    starts_like_one
        && bare
            .chars()
            .all(|c| c.is_ascii_digit() || ".,eEdDij+-−/')\u{a0}\u{202f}".contains(c))
        || ["nan", "inf", "infinity", "na", "n/a"]
            .iter()
            .any(|word| bare.eq_ignore_ascii_case(word))
        || ERROR_VALUES.iter().any(|error| cell.starts_with(error))
}

/// The character between cells; a space stands for any run of white space.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Separator(pub u8);

impl Separator {
    /// The one under which the last rows are all numbers; failing that, the likeliest, for the sake of the message.
    pub fn detect(text: &str) -> Self {
        let rows = text
            .lines()
            .rev()
            .filter(|line| !is_comment(line) && line.contains(|c: char| c.is_ascii_digit()));
        let sample: Vec<&str> = rows.take(2).collect();
        let present = b"\t;,| ".iter().copied().filter(|&mark| {
            mark == b' ' || sample.iter().any(|line| line.contains(char::from(mark)))
        });
        let suits = |&mark: &u8| {
            let mut all_numbers = sample
                .first()
                .is_some_and(|last| mark == b' ' || last.contains(char::from(mark)));
            let read = Self(mark).for_each_row(sample.first().unwrap_or(&""), &mut |_, cells| {
                // The first cell may be the row's label.
                let is_label =
                    |cell: &str| cells.len() > 1 && cell.starts_with(char::is_alphabetic);
                all_numbers &= cells.iter().enumerate().all(|(at, cell)| {
                    cell.is_empty() || is_numeric(cell) || at == 0 && is_label(cell)
                });
                Ok(())
            });
            read.is_ok() && all_numbers
        };
        Self(
            present
                .clone()
                .find(suits)
                .or(present.clone().next())
                .unwrap_or(b' '),
        )
    }

    /// Calls `visit` with the line number and trimmed cells of each row that has any.
    pub fn for_each_row(
        self,
        text: &str,
        visit: &mut dyn FnMut(usize, &[&str]) -> Result<()>,
    ) -> Result<()> {
        let (mut cells, mut record) = (Vec::new(), csv::StringRecord::new());
        for (line, number) in text.lines().zip(1..).filter(|(line, _)| !is_comment(line)) {
            if line.contains('"') {
                let mut builder = csv::ReaderBuilder::new();
                builder
                    .delimiter(self.0)
                    .has_headers(false)
                    .buffer_capacity(line.len() + 1);
                let trimmed = line.replace(
                    &format!("{} \"", char::from(self.0)),
                    &format!("{}\"", char::from(self.0)),
                );
                builder
                    .from_reader(trimmed.trim_start_matches(' ').as_bytes())
                    .read_record(&mut record)
                    .map_err(|error| Error::new(error.to_string()))?;
                let quoted: Vec<&str> = record
                    .iter()
                    .map(trim)
                    .filter(|cell| self.0 != b' ' || !cell.is_empty())
                    .collect();
                if quoted.iter().any(|cell| !cell.is_empty()) {
                    visit(number, &quoted)?;
                }
                continue;
            }
            cells.clear();
            match self.0 {
                // A bar before b, or a semicolon that ends a row, is only decoration.
                b' ' => cells.extend(
                    line.trim_end()
                        .trim_end_matches(';')
                        .split_whitespace()
                        .map(trim)
                        .filter(|&cell| cell != "|"),
                ),
                mark => cells.extend(line.split(char::from(mark)).map(trim)),
            }
            let is_rule = |cell: &&str| cell.len() != 1 && cell.chars().all(|c| "-:=>".contains(c));
            if !cells.iter().all(is_rule) {
                visit(number, &cells)?;
            }
        }
        Ok(())
    }
}

fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || "\"'“”‘’\u{200b}\u{feff}".contains(c))
}

/// The evidence for a table's decimal mark. `1,234` and `1.234` are none, since they could be thousands.
#[derive(Debug, Default)]
pub struct DecimalMark {
    point: Option<String>,
    comma: Option<String>,
    doubtful_comma: Option<String>,
}

fn could_be_grouped(cell: &str, mark: char) -> bool {
    let mut groups = cell.trim_start_matches(['+', '-', '−']).split(mark);
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    groups.next().is_some_and(|head| {
        (1..=3).contains(&head.len()) && is_digits(head) && !head.starts_with('0')
    }) && groups.all(|group| group.len() == 3 && is_digits(group))
}

impl DecimalMark {
    pub fn observe(&mut self, cell: &str, line: usize) {
        let Some(mark) = cell
            .rfind(['.', ','])
            .map(|at| char::from(cell.as_bytes()[at]))
            .filter(|_| is_numeric(cell))
        else {
            return;
        };
        let slot = match (mark, could_be_grouped(cell, mark)) {
            ('.', false) => &mut self.point,
            ('.', true) => return,
            (_, false) => &mut self.comma,
            (_, true) => &mut self.doubtful_comma,
        };
        slot.get_or_insert_with(|| format!("line {line}: '{}'", clip(cell, 30)));
    }

    /// The decimal mark; the other one then groups thousands.
    pub fn decide(&self, separator: Separator) -> Result<char> {
        match (&self.point, &self.comma, &self.doubtful_comma) {
            (Some(point), Some(comma), _) => {
                bail!(
                    "{comma} has a decimal comma, but {point} has a decimal point; use one of them"
                )
            }
            (Some(_), None, _) | (None, None, None) => Ok('.'),
            (None, None, Some(cell)) if separator.0 != b';' => {
                bail!(
                    "{cell} could have a decimal comma or a thousands separator; write it with a decimal point, or without the comma"
                )
            }
            _ => Ok(','),
        }
    }
}

pub fn number(cell: &str, decimal: char) -> Result<f64> {
    if cell.is_empty() {
        bail!("the cell is empty; write 0 for a zero");
    }
    if decimal == '.' && cell.is_ascii() && !cell.contains([',', '\'']) {
        return parse_number(cell);
    }
    let (whole, fraction) = cell
        .split_once(decimal)
        .map_or((cell, None), |(whole, fraction)| (whole, Some(fraction)));
    let groupings = [
        if decimal == '.' { ',' } else { '.' },
        '\'',
        '\u{a0}',
        '\u{202f}',
    ];
    let whole = match groupings.into_iter().find(|&mark| whole.contains(mark)) {
        Some(mark) if could_be_grouped(whole, mark) => whole.replace(mark, ""),
        Some(_) => bail!("'{}' is not a number", clip(cell, 30)),
        None => whole.to_owned(),
    };
    // A message should quote the cell as it stands in the file.
    parse_number(&fraction.map_or(whole.clone(), |fraction| format!("{whole}.{fraction}"))).map_err(
        |error| {
            if is_numeric(cell) {
                error
            } else {
                Error::new(format!("'{}' is not a number", clip(cell, 30)))
            }
        },
    )
}
