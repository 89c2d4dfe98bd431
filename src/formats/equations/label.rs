//! Finding what may be an equation's label, such as `E1:`, `(2)` or `--- (iii)`, at either of its ends.

use crate::formats::choices::{Choices, way};

/// No label in brackets is longer than this many bytes.
const LONGEST_LABEL: usize = 20;
/// The longer words come first, since the shorter begin them.
const EQUATION_WORDS: [&str; 3] = ["equation", "eqn", "eq"];
const ROMAN_UNITS: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
/// What leads the eye from an equation to its label, and is never a minus sign.
const LEADER_MARKS: &str = ".…⋯·_—―─→⟶⇒>";
/// Leaders that need no space before a bare number.
const LONG_LEADERS: [&str; 5] = ["...", "…", "⋯", "→", "->"];
/// Words in brackets that bear on a value, and so are no labels.
const ARITHMETIC_WORDS: [&str; 19] = [
    "sin", "cos", "tan", "sqrt", "root", "log", "exp", "times", "plus", "minus", "mod", "half",
    "twice", "squared", "percent", "hundred", "thousand", "million", "billion",
];
/// A shorter word in brackets is more likely an unknown than a label.
const FEWEST_LETTERS_IN_WORD: usize = 3;
const DASHES: &str = "-−–";

/// What the text around a possible label says about it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    /// It can be nothing else: `1)`, `E1:`, `(1) 2x`, `--- (1)`.
    Certain,
    /// It stands apart as a label does: `(1) x`.
    Apart,
    /// It is joined to the equation as a factor or a term is: `(1)x`, `5 - (1)`.
    Joined,
}

pub struct Label<'a> {
    /// The label as it was written.
    pub text: &'a str,
    /// The `2` of `(2)`.
    pub tag: &'a str,
    pub look: Look,
    /// The equation without the label.
    pub rest: &'a str,
}

/// Returns what may be a label before the equation.
pub fn leading(equation: &str) -> Option<Label<'_>> {
    let (tag, after, is_certain) = if let Some((tag, after)) = before_colon(equation)
        .or_else(|| named_equation(equation))
        .or_else(|| before_lone_bracket(equation))
        .or_else(|| circled(equation))
    {
        (tag, after, true)
    } else {
        let (tag, after) = bracketed(equation).or_else(|| before_full_stop(equation))?;
        (tag, after, named_equation(tag).is_some())
    };
    let rest = after.strip_prefix(". ").unwrap_or(after).trim_start();
    if !is_certain && rest.starts_with(['*', '/', '=', '×', '·', '⋅']) {
        return None;
    }
    // A number cannot follow a factor without a sign between them.
    let starts_with_number = rest.starts_with(char::is_numeric)
        || bracketed(rest).is_some_and(|(tag, _)| is_number(tag));
    let look = if is_certain || starts_with_number {
        Look::Certain
    } else if rest.len() < after.len() {
        Look::Apart
    } else {
        Look::Joined
    };
    let text = equation[..equation.len() - rest.len()].trim_end();
    Some(Label {
        text,
        tag,
        look,
        rest,
    })
}

/// Returns what may be a label after the equation.
pub fn trailing(equation: &str) -> Option<Label<'_>> {
    let sentence = equation.strip_suffix('.').unwrap_or(equation);
    let is_leader = |c: char| c.is_whitespace() || LEADER_MARKS.contains(c) || DASHES.contains(c);
    let (before, tag, kind) = last_tag(sentence)?;
    let rest = before.trim_end_matches(is_leader).trim_end_matches(',');
    let leader = before[rest.len()..].trim();
    if rest.is_empty() || rest.ends_with(['=', '+', '*', '/', '(', '×']) {
        return None;
    }
    let dashes = leader.matches(|c| DASHES.contains(c)).count();
    // A single dot belongs to a number or a product, and an underscore to a subscript.
    let is_drawn = leader.contains(|c| LEADER_MARKS.contains(c))
        && !matches!(
            leader.trim_end_matches(|c| DASHES.contains(c) || c == ' '),
            "." | "·" | "_"
        );
    let is_double_dash = dashes == 2 && leader.chars().count() == 2;
    let look = match kind {
        Ending::Named => Look::Certain,
        Ending::Bare if is_drawn && before.ends_with(' ') => Look::Certain,
        Ending::Bare if dashes > 2 || LONG_LEADERS.iter().any(|end| leader.ends_with(end)) => {
            Look::Certain
        }
        Ending::Bare if is_double_dash && before.ends_with(char::is_whitespace) => Look::Apart,
        Ending::Bare if is_double_dash => Look::Joined,
        Ending::Bare => return None,
        Ending::Bracketed if is_drawn || dashes > 2 || leader == "--" => Look::Certain,
        Ending::Bracketed if dashes > 0 => Look::Joined,
        Ending::Bracketed if matches!(leader, "·" | "_") => return None,
        Ending::Bracketed if before.ends_with(char::is_whitespace) => Look::Apart,
        // This is the index of x(1).
        Ending::Bracketed if before.ends_with(char::is_alphabetic) => return None,
        Ending::Bracketed => Look::Joined,
    };
    let text = equation[rest.len()..].trim_start();
    Some(Label {
        text,
        tag,
        look,
        rest,
    })
}

/// Whether the text is a label and no more, as one on a line of its own is.
pub fn stands_alone(text: &str) -> bool {
    let label = bracketed(text)
        .or_else(|| named_equation(text))
        .or_else(|| circled(text));
    label.is_some_and(|(_, after)| after.is_empty() || after == ".")
}

#[derive(Clone, Copy)]
enum Ending {
    /// `Eq. 2`, `(Eq. 2)` or `②`
    Named,
    /// `(2)` or `[2]`
    Bracketed,
    /// `2`
    Bare,
}

/// Returns the text before the tag that ends it, the tag, and how that is written.
fn last_tag(text: &str) -> Option<(&str, &str, Ending)> {
    for (start, _) in text.char_indices().rev().take(LONGEST_LABEL) {
        let (before, end) = text.split_at(start);
        // A label in brackets is found below.
        let starts_word = !before.ends_with(|c: char| c.is_alphanumeric() || "([".contains(c));
        if let Some((tag, "")) =
            circled(end).or_else(|| named_equation(end).filter(|_| starts_word))
        {
            return Some((before, tag, Ending::Named));
        }
    }
    if let Some(start) = text.rfind(['(', '['])
        && let Some((tag, "")) = bracketed(&text[start..])
    {
        let is_named = named_equation(tag).is_some();
        let kind = if is_named {
            Ending::Named
        } else {
            Ending::Bracketed
        };
        return Some((&text[..start], tag, kind));
    }
    let before = text.trim_end_matches(|c: char| c.is_ascii_digit());
    (before.len() < text.len()).then(|| (before, &text[before.len()..], Ending::Bare))
}

// Each of the next functions returns the tag that `text` starts with, and what follows it.

/// `E1:` or `Node A:`. With an operator before it, the colon more likely divides.
fn before_colon(text: &str) -> Option<(&str, &str)> {
    let (tag, after) = text.split_once(':')?;
    let has_operator = tag.contains(['=', '+', '*', '/', '−']) || tag.contains(" - ");
    (!has_operator && !after.starts_with('=')).then_some((tag.trim(), after))
}

/// `Eq. 2`, `Equation (2)` or `eqn 2.`
fn named_equation(text: &str) -> Option<(&str, &str)> {
    let word = EQUATION_WORDS.iter().find(|word| {
        text.get(..word.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(word))
    })?;
    let after_word = &text[word.len()..];
    let number = after_word.trim_start_matches(['.', ' ', '\u{a0}']);
    if let Some(label) = bracketed(number) {
        return Some(label);
    }
    let after = number.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let tag = &number[..number.len() - after.len()];
    // Without a gap or a full stop, eq1 may be an unknown.
    let is_name = number.len() == after_word.len() && !tag.ends_with('.');
    let ends_word = after.is_empty() || after.starts_with([' ', '\t', '\u{a0}', ')']);
    (!tag.is_empty() && !is_name && ends_word).then(|| (tag, after.trim_start_matches(')')))
}

/// `1)`, `a)` or `1.)`
fn before_lone_bracket(text: &str) -> Option<(&str, &str)> {
    text.split_once(')').filter(|(tag, _)| is_tag(tag))
}

/// `②`
fn circled(text: &str) -> Option<(&str, &str)> {
    let digit = text.chars().next().filter(|c| ('①'..='⑳').contains(c))?;
    Some(text.split_at(digit.len_utf8()))
}

/// `(1)`, `[1]` or `(iv)`
fn bracketed(text: &str) -> Option<(&str, &str)> {
    let close = if text.starts_with('(') { ')' } else { ']' };
    let (tag, after) = text.strip_prefix(['(', '['])?.split_once(close)?;
    let tag = tag.trim();
    let is_named = tag.len() <= LONGEST_LABEL
        && named_equation(tag).is_some_and(|(_, after)| after.is_empty());
    (is_tag(tag) || is_named || is_in_words(tag)).then_some((tag, after))
}

/// `1.` or `a.`, but not the start of `1.5` or `1.e3`.
fn before_full_stop(text: &str) -> Option<(&str, &str)> {
    let (tag, after) = text.split_once('.')?;
    let goes_on = matches!(
        after.as_bytes(),
        [b'0'..=b'9', ..] | [b'e' | b'E', b'0'..=b'9' | b'+' | b'-', ..]
    );
    (is_tag(tag) && !goes_on).then_some((tag, after))
}

pub fn is_tag(word: &str) -> bool {
    (1..=LONGEST_LABEL).contains(&word.len())
        && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '.')
}

/// Whether a tag is like `KVL` or `node A`.
pub fn is_in_words(tag: &str) -> bool {
    let letters = tag.chars().take_while(char::is_ascii_alphabetic).count();
    let is_arithmetic = |word: &str| {
        let word = word.to_ascii_lowercase();
        ARITHMETIC_WORDS.contains(&word.trim_end_matches('s')) || ARITHMETIC_WORDS.contains(&&*word)
    };
    tag.len() <= LONGEST_LABEL
        && letters >= FEWEST_LETTERS_IN_WORD
        && tag.split(' ').all(is_tag)
        && !tag.split(|c: char| !c.is_alphabetic()).any(is_arithmetic)
}

pub fn is_number(tag: &str) -> bool {
    tag.parse::<f64>().is_ok()
}

/// Whether `tag` can be the label at `position`, counted from 1: `2`, `E2`, `3.2`, `b`, `3b` or `ii`.
pub fn counts(tag: &str, position: usize) -> bool {
    let tag = tag.to_ascii_lowercase();
    let letters = tag.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let is_letter = matches!(letters.as_bytes(), &[letter @ b'a'..=b'z'] if usize::from(letter - b'a') + 1 == position);
    let is_roman = tag.trim_start_matches('x') == ROMAN_UNITS[position % 10]
        && tag.len() == position / 10 + ROMAN_UNITS[position % 10].len();
    is_letter || is_roman || final_number(&tag) == Some(position)
}

/// Returns the 2 of `2`, `E2` or `3.2`.
pub fn final_number(tag: &str) -> Option<usize> {
    tag.rsplit(|c: char| !c.is_ascii_digit())
        .next()?
        .parse()
        .ok()
}

/// Returns whether to take `example` and its like for labels, where they could be numbers too.
pub fn are_meant_as_labels(example: &str, choices: &mut Choices) -> bool {
    !choices.either(
        way("no-labels", format!("{example} as a number")),
        way("labels", format!("{example} as a label")),
    )
}
