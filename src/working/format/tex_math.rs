//! A formula in TeX's math mode. For pdflatex, whatever is wider than the page can be broken.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::columns;
use super::linear::{RELATIONS, plain, without_repeat};
use super::numbers::figure;
use super::tex_words::{Reader, in_math, symbols};
use crate::working::math::{Array, Cell, Mark, Math, Token};
use crate::working::number::Number;

/// The digits that fit across the page. Every width here is an estimate in digits.
pub const PAGE_WIDTH: usize = 84;
/// Between columns.
pub const GAP: usize = 2;
/// A fraction, root or number that is wider is written so that it can be broken.
const WIDEST_UNBROKEN: usize = 64;
const BRACKETS_WIDTH: usize = 8;
/// What a sign takes, with its spaces.
const SIGN_WIDTH: usize = 3;
/// A long number may be broken after so many digits.
const DIGITS_PER_PIECE: usize = 10;

pub fn formula(tokens: &[Token], reader: Reader) -> String {
    let tokens = without_repeat(tokens);
    let written: Vec<String> = tokens.iter().map(|one| token(one, reader)).collect();
    written.join(" ")
}

fn token(token: &Token, reader: Reader) -> String {
    let must_break = reader == Reader::Pdflatex && token_width(token) > WIDEST_UNBROKEN;
    let inner = |math: &Math| formula(&math.tokens, reader);
    let script = |mark: char, text: &str| match text {
        "" => String::new(),
        _ => format!("{mark}{{{}}}", symbols(text, reader)),
    };
    match token {
        Token::Words(words) => in_math(words, reader),
        Token::Number(number) if must_break => breakable(&number.to_string()),
        Token::Number(number) => numeral(&number.to_string()),
        Token::Rounded(value) => numeral(&symbols(&figure(*value), reader)),
        Token::Symbol {
            letter,
            below,
            above,
        } => symbols(letter, reader) + &script('_', below) + &script('^', above),
        Token::Unknown { name, above } => unknown(name, reader) + &script('^', above),
        Token::Sign(",") if reader == Reader::Pdflatex => r",\allowbreak\;".to_owned(),
        Token::Sign(",") => r",\;".to_owned(),
        Token::Sign(sign) => symbols(sign, reader),
        Token::Fraction {
            numerator,
            denominator,
        } if must_break => format!(
            r"\bigl({}\bigr) \big/\allowbreak \bigl({}\bigr)",
            inner(numerator),
            inner(denominator)
        ),
        Token::Fraction {
            numerator,
            denominator,
        } => format!(r"\frac{{{}}}{{{}}}", inner(numerator), inner(denominator)),
        Token::Root(math) if must_break => format!(r"\bigl({}\bigr)^{{1/2}}", inner(math)),
        Token::Root(math) => format!(r"\sqrt{{{}}}", inner(math)),
        Token::Parenthesised(math) if must_break => format!(r"\bigl({}\bigr)", inner(math)),
        Token::Parenthesised(math) => format!(r"\left({}\right)", inner(math)),
        Token::Matrix(array) => matrix(array, reader),
    }
}

/// Rewrites `-7/3` and `1.5e-8`.
fn numeral(text: &str) -> String {
    if let Some((numerator, denominator)) = text.split_once('/') {
        let size = numerator.trim_start_matches('-');
        let sign = if size == numerator { "" } else { "-" };
        return format!(r"{sign}\frac{{{size}}}{{{denominator}}}");
    }
    match text.split_once('e') {
        Some((mantissa, exponent)) if exponent.parse::<i32>().is_ok() => {
            format!(r"{mantissa}{{\times}}10^{{{exponent}}}")
        }
        _ => text.to_owned(),
    }
}

fn breakable(number: &str) -> String {
    let (digits, exponent) = number.split_at(number.find('e').unwrap_or(number.len()));
    let pieces = digits.as_bytes().chunks(DIGITS_PER_PIECE);
    let pieces: Vec<_> = pieces.map(String::from_utf8_lossy).collect();
    let joined = pieces.join(r"\allowbreak ");
    if number.contains('/') {
        format!("({joined})")
    } else {
        joined + &numeral(exponent)
    }
}

/// Sets `x` and `x12` as a mathematician would. Any other name is upright text.
fn unknown(name: &str, reader: Reader) -> String {
    let index = name.strip_prefix(|c: char| c.is_ascii_alphabetic());
    match index.filter(|index| index.bytes().all(|byte| byte.is_ascii_digit())) {
        Some("") => name.to_owned(),
        Some(index) => format!("{}_{{{index}}}", &name[..1]),
        None => format!(r"\,{{{}}}", in_math(name, reader)),
    }
}

fn matrix(array: &Array, reader: Reader) -> String {
    let widths = columns::widths(&array.rows, width);
    let groups = columns::groups(&widths, GAP, PAGE_WIDTH - BRACKETS_WIDTH);
    if reader == Reader::Browser {
        return bracketed(array, 0..widths.len(), reader);
    }
    let mut parts = Vec::new();
    for group in &groups {
        let part = bracketed(array, group.clone(), reader);
        parts.push(if groups.len() == 1 {
            part
        } else {
            format!(
                r"\underset{{\text{{{}}}}}{{{part}}}",
                columns::label(group).trim_end_matches(':')
            )
        });
    }
    format!(r"\allowbreak {}", parts.join(r"\allowbreak "))
}

fn bracketed(array: &Array, shown: Range<usize>, reader: Reader) -> String {
    let column = |j| if array.rules.contains(&j) { "|r" } else { "r" };
    let alignment: String = shown.clone().map(column).collect();
    let mut rows = Vec::new();
    for row in &array.rows {
        let cells = row.iter().take(shown.end).skip(shown.start);
        let cells: Vec<String> = cells.map(|entry| cell(entry, reader)).collect();
        rows.push(cells.join(" & "));
    }
    let [left, right] = if array.is_determinant {
        ['|', '|']
    } else {
        ['[', ']']
    };
    format!(
        "\\left{left}\\begin{{array}}{{{alignment}}}\n{}\n\\end{{array}}\\right{right}",
        rows.join(" \\\\\n")
    )
}

pub fn cell(cell: &Cell, reader: Reader) -> String {
    let content = formula(&cell.content.tokens, reader);
    if reader == Reader::Pdflatex && width(&cell.content) > WIDEST_UNBROKEN {
        return format!(r"\parbox{{0.7\textwidth}}{{\raggedleft\({content}\)}}");
    }
    match cell.mark {
        Mark::Pivot => format!(r"\boxed{{{content}}}"),
        Mark::Changed => format!(r"\mathbf{{{content}}}"),
        Mark::Plain => content,
    }
}

pub fn width(math: &Math) -> usize {
    math.tokens.iter().map(token_width).sum()
}

fn token_width(token: &Token) -> usize {
    let as_text = || plain(&Math::new().with(token.clone()));
    // A bold digit or a box is a little wider than a plain digit.
    let with_margin = |digits: usize| digits + digits.div_ceil(6);
    match token {
        Token::Number(Number::Exact(_)) => {
            with_margin(as_text().split('/').map(str::len).max().unwrap_or(0))
        }
        Token::Number(_) | Token::Rounded(_) => {
            let text = as_text();
            with_margin(text.len()) + SIGN_WIDTH * usize::from(text.contains('e'))
        }
        Token::Sign(sign) if RELATIONS.contains(sign) || "+−·".contains(sign) => SIGN_WIDTH,
        Token::Fraction {
            numerator,
            denominator,
        } => width(numerator).max(width(denominator)) + 1,
        Token::Root(inner) | Token::Parenthesised(inner) => width(inner) + SIGN_WIDTH,
        Token::Matrix(array) => {
            let widths = columns::widths(&array.rows, width);
            widths.iter().sum::<usize>() + GAP * widths.len() + BRACKETS_WIDTH
        }
        _ => with_margin(as_text().width()) + 1,
    }
}
