//! Numbers and outside text, made fit to show.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Replaces control characters and direction overrides, which a terminal would obey.
pub fn printable(text: &str) -> String {
    let obeyed =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| if obeyed(c) { '?' } else { c })
        .collect()
}

/// Cuts `text` to `width` columns, ending in an ellipsis if anything was lost.
pub fn clip(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    let mut used = 1;
    let fits = |c: &char| {
        used += c.width().unwrap_or(0);
        used <= width
    };
    text.chars()
        .take_while(fits)
        .chain((width > 0).then_some('…'))
        .collect()
}

/// Breaks `text` between words into at most `most` lines of `width` columns; an ellipsis shows if more was left.
pub fn wrap(text: &str, width: usize, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        let is_full = lines.len() >= most;
        match lines.last_mut() {
            Some(line) if is_full || line.width() + word.width() < width => {
                line.extend([" ", word])
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
        .iter()
        .take(most)
        .map(|line| clip(line, width))
        .collect()
}

pub fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

/// Fills `text` with spaces to `width` columns.
pub fn pad(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

/// `1234567` as `1,234,567`.
pub fn count(value: impl TryInto<u128>) -> String {
    let digits = value.try_into().unwrap_or(0).to_string();
    let groups: Vec<_> = digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy)
        .collect();
    groups.join(",")
}

/// `1 row`, `2 rows`.
pub fn counted(value: impl TryInto<u128>, noun: &str) -> String {
    let number = count(value);
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// A whole number cut to the two digits that an estimate deserves.
pub fn roughly(value: f64) -> String {
    if !(0.0..1e9).contains(&value) {
        return significant(value, 2);
    }
    let unit = 10f64.powf((value.log10().floor() - 1.0).max(0.0));
    count(((value / unit).round() * unit) as u64)
}

/// Scientific notation that keeps its width: `1.23e-08`.
pub fn scientific(value: f64) -> String {
    let text = format!("{value:.2e}");
    match text
        .split_once('e')
        .map(|(digits, exponent)| (digits, exponent.parse::<i32>()))
    {
        Some((digits, Ok(exponent))) => format!("{digits}e{exponent:+03}"),
        _ if value.is_nan() => "-".to_owned(),
        _ => text,
    }
}

/// At most `digits` significant digits, without trailing zeros.
pub fn significant(value: f64, digits: usize) -> String {
    exact(rounded(value, digits) + 0.0)
}

/// Rounds to significant decimal digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits.max(1) - 1)
        .parse()
        .ok()
        .filter(|rounded: &f64| rounded.is_finite())
        .unwrap_or(value)
}

/// The shortest text that reads back as the same number.
pub fn exact(value: f64) -> String {
    if value == 0.0 || (1e-4..1e6).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// As many digits of `value` as fit in `width` columns.
pub fn fitted(value: f64, width: usize) -> String {
    let mut forms = (1..=7)
        .rev()
        .map(|digits| significant(value, digits))
        .chain([format!("{value:.0e}")]);
    forms
        .find(|text| text.len() <= width)
        .unwrap_or_else(|| "#".repeat(width))
}

/// A factor near 1, with enough decimals to show its distance from 1.
pub fn near_one(value: f64) -> String {
    let gap = (1.0 - value).abs();
    if !(1e-13..0.5).contains(&gap) {
        return significant(value, 4);
    }
    let decimals = (1.0 - gap.log10().floor()).max(4.0) as usize;
    significant(value, decimals + usize::from(value > 1.0))
}

/// A relaxation factor, with a further digit close to 2, where it matters.
pub fn omega_text(omega: f64) -> String {
    significant(omega, if omega > 1.99 { 5 } else { 4 })
}

/// A duration in the unit that suits it.
pub fn duration(seconds: f64) -> String {
    match seconds {
        s if s < 0.9995e-3 => format!("{:.0} µs", s * 1e6),
        s if s < 0.09995 => format!("{:.1} ms", s * 1e3),
        s if s < 0.9995 => format!("{:.0} ms", s * 1e3),
        s if s < 99.95 => format!("{s:.1} s"),
        s => format!("{s:.0} s"),
    }
}

/// The candidate that `word` most likely meant.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let likeness = |name: &str| {
        strsim::jaro_winkler(word, name) + strsim::normalized_damerau_levenshtein(word, name)
    };
    candidates
        .into_iter()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        assert_eq!(count(1234567), "1,234,567");
        assert_eq!(roughly(3816.2), "3,800");
        assert_eq!(scientific(9.776e-13), "9.78e-13");
        assert_eq!(scientific(1.0), "1.00e+00");
        assert_eq!(significant(414.345, 3), "414");
        assert_eq!(significant(-0.0, 3), "0");
        assert_eq!(significant(f64::MAX, 1), "1.7976931348623157e308");
        assert_eq!(near_one(0.9999747), "0.999975");
        assert_eq!(fitted(-1.0 / 3.0, 5), "-0.33");
    }

    #[test]
    fn outside_text_is_only_text() {
        assert_eq!(printable("a\x1b[2Jb\u{9b}"), "a?[2Jb?");
        assert_eq!(clip("行列行列", 5), "行列…");
    }
}
