//! Numbers and outside text, made fit to show.

use std::ops::Range;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// From here on a number is written with an exponent, even as an estimate of a count.
const LARGEST_ROUGH_COUNT: f64 = 1e9;
/// The sizes that are easier to read without an exponent.
const PLAIN_SIZES: Range<f64> = 1e-4..1e6;
/// The distances from 1 that need more decimals. A smaller one is only rounding error.
const NEAR_ONE: Range<f64> = 1e-13..0.5;
/// More digits than this are noise in a table, however wide its columns.
const MOST_FITTED_DIGITS: usize = 7;

/// Replaces control characters and direction overrides, which a terminal would obey.
pub fn printable(text: &str) -> String {
    let is_obeyed = |c: char| {
        let sets_direction = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        c.is_control() || sets_direction
    };
    text.replace(is_obeyed, "?")
}

/// Writes each character that cannot be seen as its code point: `<U+00AD>`.
pub fn with_invisible_shown(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\u{ad}'
            | '\u{34f}'
            | '\u{61c}'
            | '\u{180e}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{206f}'
            | '\u{2800}'
            | '\u{3164}'
            | '\u{fe00}'..='\u{fe0f}'
            | '\u{feff}'
            | '\u{e000}'..='\u{f8ff}'
            | '\u{e0000}'..='\u{e01ef}' => shown.push_str(&format!("<U+{:04X}>", u32::from(c))),
            _ => shown.push(c),
        }
    }
    shown
}

/// Cuts `text` to `width` columns, ending in an ellipsis if anything was lost.
pub fn clip(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    let mut clipped = String::new();
    // The ellipsis takes the last column.
    let Some(room) = width.checked_sub(1) else {
        return clipped;
    };
    let mut used = 0;
    for c in text.chars() {
        used += c.width().unwrap_or(0);
        if used > room {
            break;
        }
        clipped.push(c);
    }
    clipped.push('…');
    clipped
}

/// Breaks `text` between words into at most `max_lines` lines of `width` columns. An ellipsis shows
/// where something was left out.
pub fn wrap(text: &str, width: usize, max_lines: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        // The last line takes all the remaining words, and is clipped below.
        let is_last_line = lines.len() >= max_lines;
        match lines.last_mut() {
            Some(line) if is_last_line || line.width() + word.width() < width => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.truncate(max_lines);
    lines.iter().map(|line| clip(line, width)).collect()
}

pub fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    match letters.next() {
        Some(first) => format!("{}{}", first.to_uppercase(), letters.as_str()),
        None => String::new(),
    }
}

/// Fills `text` with spaces to `width` columns.
pub fn pad(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

/// Writes `1234567` as `1,234,567`.
pub fn count(value: impl TryInto<u128>) -> String {
    let digits = value.try_into().unwrap_or(0).to_string();
    let mut text = String::new();
    for (index, digit) in digits.char_indices() {
        let digits_left = digits.len() - index;
        if index > 0 && digits_left.is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Writes a count with its noun: `1 row`, `2 rows`.
pub fn counted(value: impl TryInto<u128>, noun: &str) -> String {
    let value: u128 = value.try_into().unwrap_or(0);
    let plural = if value == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", count(value))
}

/// Writes a whole number rounded to the two digits that an estimate deserves.
pub fn roughly(value: f64) -> String {
    if !(0.0..LARGEST_ROUGH_COUNT).contains(&value) {
        return significant(value, 2);
    }
    let digits_dropped = (value.log10().floor() - 1.0).max(0.0);
    let unit = 10f64.powf(digits_dropped);
    count(((value / unit).round() * unit) as u64)
}

/// Writes scientific notation of a fixed width, such as `1.23e-08`, or a dash for NaN.
pub fn scientific(value: f64) -> String {
    if value.is_nan() {
        return "-".to_owned();
    }
    let text = format!("{value:.2e}");
    // An infinity has no exponent.
    if let Some((mantissa, exponent)) = text.split_once('e')
        && let Ok(exponent) = exponent.parse::<i32>()
    {
        return format!("{mantissa}e{exponent:+03}");
    }
    text
}

/// Writes at most `digits` significant digits, without trailing zeros.
pub fn significant(value: f64, digits: usize) -> String {
    // Adding zero turns −0 into 0.
    exact(rounded(value, digits) + 0.0)
}

/// Rounds to significant decimal digits, unless that would overflow.
pub fn rounded(value: f64, digits: usize) -> f64 {
    let decimals = digits.saturating_sub(1);
    match format!("{value:.decimals$e}").parse::<f64>() {
        Ok(rounded) if rounded.is_finite() => rounded,
        _ => value,
    }
}

/// Writes the fewest digits that read back as the same number.
pub fn exact(value: f64) -> String {
    if value == 0.0 || PLAIN_SIZES.contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// Writes as many digits of `value` as fit in `width` columns, or `###` if not even one does.
pub fn fitted(value: f64, width: usize) -> String {
    for digits in (1..=MOST_FITTED_DIGITS).rev() {
        let text = significant(value, digits);
        if text.len() <= width {
            return text;
        }
    }
    let with_exponent = format!("{value:.0e}");
    if with_exponent.len() <= width {
        with_exponent
    } else {
        "#".repeat(width)
    }
}

/// Writes a factor with four digits, or with enough to show two digits of its distance from 1.
pub fn near_one(value: f64) -> String {
    let distance = (1.0 - value).abs();
    if !NEAR_ONE.contains(&distance) {
        return significant(value, 4);
    }
    let decimals = (1.0 - distance.log10().floor()).max(4.0) as usize;
    let digits_before_point = if value > 1.0 { 1 } else { 0 };
    significant(value, digits_before_point + decimals)
}

/// Writes a relaxation factor, with a further digit close to 2, where it matters.
pub fn omega_text(omega: f64) -> String {
    significant(omega, if omega > 1.99 { 5 } else { 4 })
}

/// Writes a duration in the unit that suits it.
pub fn duration(seconds: f64) -> String {
    // Each bound is where rounding would give a fourth digit, as in 1000 µs or 100.0 ms.
    match seconds {
        s if s < 0.9995e-3 => format!("{:.0} µs", s * 1e6),
        s if s < 0.09995 => format!("{:.1} ms", s * 1e3),
        s if s < 0.9995 => format!("{:.0} ms", s * 1e3),
        s if s < 99.95 => format!("{s:.1} s"),
        s => format!("{s:.0} s"),
    }
}

/// Returns the candidate that `word` most likely meant, if one is close: at most half its letters are wrong, or the
/// one is a part of the other.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let spelling = |name: &str| strsim::normalized_damerau_levenshtein(word, name);
    let holds = |whole: &str, part: &str| part.len() > 1 && whole.contains(part);
    // Jaro-Winkler favours a shared beginning.
    let likeness = |name: &str| strsim::jaro_winkler(word, name) + spelling(name);
    candidates
        .into_iter()
        .filter(|name| spelling(name) >= 0.5 || holds(name, word) || holds(word, name))
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}

/// Returns the end of a message about an unknown word: the candidate that is close to it, or else all of them.
pub fn suggestion(word: &str, candidates: &[&str]) -> String {
    match nearest(word, candidates.iter().copied()) {
        Some(name) => format!("did you mean '{name}'?"),
        None => format!("choose from {}", candidates.join(", ")),
    }
}

#[cfg(test)]
mod tests;
