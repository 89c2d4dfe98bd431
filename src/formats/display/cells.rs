//! The numbers in one row of a display.

use crate::error::{Result, bail};
use crate::formats::complex::{Complex, parse_complex};
use crate::formats::number::parse_number;

/// What Julia and R's Matrix package show for an entry that is not stored.
const ZEROS: [&str; 3] = ["⋅", "·", "."];

/// Cuts a row at its spaces, but for those inside a complex number such as `1.0 + 2.0i`.
pub fn split(row: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for word in row.split_whitespace().filter(|&word| word != "|") {
        let continues = matches!(word, "+" | "-") || is_signed_imaginary_part(word);
        match cells.last_mut() {
            Some(cell) if cell.ends_with(['+', '-']) => cell.push_str(word),
            Some(cell) if continues && !cell.ends_with(['i', 'j', 'm']) => cell.push_str(word),
            _ => cells.push(word.to_owned()),
        }
    }
    cells
}

/// Whether a word is the `+10.0i` of `1.0 +10.0i`. A display always shows the real part too.
fn is_signed_imaginary_part(word: &str) -> bool {
    let size = word.trim_end_matches(['i', 'j', 'm']);
    word.starts_with(['+', '-']) && size.len() < word.len() && parse_number(size).is_ok()
}

pub fn parse(cell: &str) -> Result<Complex> {
    if ZEROS.contains(&cell) {
        return Ok(Complex::new(0.0, 0.0));
    }
    if cell == "*" {
        bail!("a * stands for a number that does not fit; show it with format long");
    }
    // Julia writes a fraction as 1//3, and the exponent of a Float32 with an f.
    if cell.contains(['/', 'f']) && cell.contains(|c: char| c.is_ascii_digit()) {
        return parse_complex(&cell.replace("//", "/").replace('f', "e"));
    }
    parse_complex(cell)
}

/// Whether a cell is a number in digits. The names `i` and `j` are not.
pub fn is_number(cell: &str) -> bool {
    !cell.starts_with(char::is_alphabetic) && (cell == "*" || parse(cell).is_ok())
}

pub fn are_numbers(row: &str) -> bool {
    split(row).iter().all(|cell| is_number(cell))
}

pub fn are_labelled_numbers(row: &str) -> bool {
    row.split_once(' ')
        .is_some_and(|(_, rest)| are_numbers(rest))
}

/// Returns the unit in the last place of a cell that has as many digits as a display gives, and so may be rounded.
pub fn last_place(cell: &str) -> Option<f64> {
    /// MATLAB and Octave show this many decimals, or one more digit in all. The others show more, or all there are.
    const FEWEST_DECIMALS: usize = 4;
    let (whole, after_point) = cell.split_once('.')?;
    let decimals = after_point.bytes().take_while(u8::is_ascii_digit).count();
    let whole_digits = whole.trim_start_matches(['-', '+', '0']).len();
    let exponent = after_point[decimals..]
        .strip_prefix(['e', 'E', 'f'])
        .and_then(|exponent| exponent.parse().ok());
    // Julia shows a large whole number as 123456.0.
    let is_full = decimals >= FEWEST_DECIMALS
        || (decimals + whole_digits > FEWEST_DECIMALS && !after_point.starts_with('0'));
    is_full.then(|| 10_f64.powi(exponent.unwrap_or(0_i32).saturating_sub(decimals as i32)))
}
