//! A formula as a row of characters and matrices, with the spaces at which it may be broken.

use super::numbers::figure;
use super::scripts::{ABOVE, BELOW};
use crate::working::math::{Array, Math, Token};
use crate::working::number::Number;

pub const RELATIONS: [&str; 9] = ["=", "≈", "≠", "<", ">", "≤", "≥", "←", "↔"];

pub enum Atom<'a> {
    Text(String),
    Matrix(&'a Array),
    Space,
    /// A space before a relation or after a comma, which is the best place for a break.
    Pause,
}

pub fn atoms(math: &Math) -> Vec<Atom<'_>> {
    let mut atoms = Vec::new();
    push_math(math, &mut atoms);
    atoms
}

/// Returns the formula on one line, with any matrix as `[1, 2; 3, 4]`.
pub fn plain(math: &Math) -> String {
    let mut line = String::new();
    for atom in atoms(math) {
        match atom {
            Atom::Text(text) => line += &text,
            Atom::Matrix(array) => line += &literal(array),
            Atom::Space | Atom::Pause => line.push(' '),
        }
    }
    line.trim().to_owned()
}

fn literal(array: &Array) -> String {
    let mut rows = Vec::new();
    for row in &array.rows {
        let cells: Vec<String> = row.iter().map(|cell| plain(&cell.content)).collect();
        rows.push(cells.join(", "));
    }
    let function = if array.is_determinant { "det" } else { "" };
    format!("{function}[{}]", rows.join("; "))
}

/// Leaves out a result that only repeats its quotient, as in `m = 1/3 = 1/3`.
pub fn without_repeat(tokens: &[Token]) -> &[Token] {
    let written = |token: &Token| plain(&Math::new().with(token.clone()));
    match tokens {
        [
            ..,
            Token::Sign("="),
            quotient,
            Token::Sign("="),
            result @ Token::Number(_),
        ] if written(quotient) == written(result) => &tokens[..tokens.len() - 2],
        _ => tokens,
    }
}

fn push_math<'a>(math: &'a Math, atoms: &mut Vec<Atom<'a>>) {
    let tokens = without_repeat(&math.tokens);
    for (place, token) in tokens.iter().enumerate() {
        let before = place.checked_sub(1).map(|place| &tokens[place]);
        let after = tokens.get(place + 1);
        let binds_tightly = matches!(before, Some(Token::Sign("·" | "/")))
            || matches!(after, Some(Token::Sign("·" | "/")))
            || after.is_some_and(is_factor);
        push_gap(before, token, atoms);
        match token {
            Token::Sign(sign) => push_sign(sign, before, atoms),
            _ if is_quotient(token) && binds_tightly => {
                atoms.push(text("("));
                push_token(token, atoms);
                atoms.push(text(")"));
            }
            _ => push_token(token, atoms),
        }
    }
}

/// Parts two factors that would run together.
fn push_gap(before: Option<&Token>, token: &Token, atoms: &mut Vec<Atom>) {
    match (before, token) {
        (None | Some(Token::Words(_) | Token::Sign(_)), _) => {}
        (Some(_), Token::Unknown { .. }) => atoms.push(text(" ")),
        (Some(Token::Matrix(_)), _) if is_factor(token) => atoms.push(Atom::Space),
        (Some(_), Token::Matrix(_)) => atoms.push(Atom::Space),
        _ => {}
    }
}

fn push_token<'a>(token: &'a Token, atoms: &mut Vec<Atom<'a>>) {
    match token {
        Token::Words(words) => {
            for (place, word) in words.split(' ').enumerate() {
                atoms.extend((place > 0).then_some(Atom::Space));
                atoms.extend((!word.is_empty()).then(|| text(word)));
            }
        }
        Token::Number(number) => atoms.push(Atom::Text(number.to_string())),
        Token::Rounded(value) => atoms.push(Atom::Text(figure(*value))),
        Token::Symbol {
            letter,
            below,
            above,
        } => {
            let scripts = BELOW.write(below) + &ABOVE.write(above);
            atoms.push(Atom::Text(format!("{letter}{scripts}")));
        }
        Token::Unknown { name, above } => {
            atoms.push(Atom::Text(format!("{name}{}", ABOVE.write(above))));
        }
        Token::Sign(sign) => atoms.push(text(sign)),
        Token::Fraction {
            numerator,
            denominator,
        } => {
            push_operand(numerator, is_single(numerator), atoms);
            atoms.push(text("/"));
            let is_bare = is_single(denominator) && !is_negative(denominator);
            push_operand(denominator, is_bare, atoms);
        }
        Token::Root(inner) => {
            atoms.push(text("√"));
            push_operand(inner, is_single(inner) && !is_negative(inner), atoms);
        }
        Token::Parenthesised(inner) => push_operand(inner, false, atoms),
        Token::Matrix(array) => atoms.push(Atom::Matrix(array)),
    }
}

fn push_operand<'a>(math: &'a Math, is_bare: bool, atoms: &mut Vec<Atom<'a>>) {
    atoms.extend((!is_bare).then(|| text("(")));
    push_math(math, atoms);
    atoms.extend((!is_bare).then(|| text(")")));
}

fn push_sign(sign: &'static str, before: Option<&Token>, atoms: &mut Vec<Atom>) {
    // Numbers carry a hyphen, which other programs can read, so the sign matches it.
    let shown = text(if sign == "−" { "-" } else { sign });
    let follows_operand = match before {
        None => false,
        Some(Token::Words(words)) => !words.ends_with([' ', '(']),
        Some(Token::Sign(sign)) => ["|", "‖", "%"].contains(sign),
        Some(_) => true,
    };
    if RELATIONS.contains(&sign) {
        if matches!(atoms.last(), Some(Atom::Space)) {
            atoms.pop();
        }
        atoms.extend([Atom::Pause, shown, text(" ")]);
    } else if ["+", "−"].contains(&sign) && follows_operand {
        atoms.extend([Atom::Space, shown, text(" ")]);
    } else if sign == "," {
        atoms.extend([shown, Atom::Pause]);
    } else {
        atoms.push(shown);
    }
}

fn text(text: &str) -> Atom<'static> {
    Atom::Text(text.to_owned())
}

/// Whether the token is written with a slash.
fn is_quotient(token: &Token) -> bool {
    match token {
        Token::Number(Number::Exact(value)) => !value.is_integer(),
        Token::Fraction { .. } => true,
        _ => false,
    }
}

/// Whether the token multiplies one that stands directly before it.
fn is_factor(token: &Token) -> bool {
    !matches!(token, Token::Words(_) | Token::Sign(_))
}

fn is_single(math: &Math) -> bool {
    matches!(math.tokens.as_slice(), [token] if !is_quotient(token))
}

fn is_negative(math: &Math) -> bool {
    matches!(math.tokens.first(), Some(Token::Number(number)) if number.is_negative())
}
