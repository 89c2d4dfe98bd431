//! Deciding which of the possible labels are labels. `(2) x + y = 3` alone does not tell, so the
//! equations are judged together.

use crate::formats::choices::Choices;
use std::collections::HashSet;

use super::bare_numbers;
use super::label::{self, Label, Look, are_meant_as_labels};
use crate::formats::number::LONGEST_QUOTED_LINE;
use crate::text::clip;

/// Labels in letters or Roman numerals may start this far on, as in an excerpt.
const LATEST_LETTERED_START: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Leading,
    Trailing,
}

/// How the possible labels at one end of the equations follow one another.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sequence {
    /// Every equation has one, and they count from the start: 1, 2, 3 or a, b, c.
    FromStart,
    /// Every equation has one, and their numbers rise.
    Rising,
    /// Every equation has one, in no order.
    Unordered,
    /// Some equations have none.
    Partial,
}

/// What the equations together say about their possible labels at one end.
struct Evidence {
    end: End,
    sequence: Sequence,
    has_certain_label: bool,
    /// Whether other coefficients are written as these labels are, like the 3 of `(1)x + (3)y`.
    has_like_coefficients: bool,
    /// The runs of letters outside the possible labels. A label in words is none of them.
    words: HashSet<String>,
}

enum Verdict {
    Label,
    Number,
    Either,
}

/// Returns the equations without their labels.
pub fn without_labels<'a>(equations: &[&'a str], choices: &mut Choices) -> Vec<&'a str> {
    let equations = strip(equations, End::Trailing, choices);
    let stripped = strip(&equations, End::Leading, choices);
    let has_no_other_labels = equations
        .iter()
        .all(|equation| label::leading(equation).is_none());
    if has_no_other_labels {
        bare_numbers::strip(stripped, choices)
    } else {
        stripped
    }
}

fn strip<'a>(equations: &[&'a str], end: End, choices: &mut Choices) -> Vec<&'a str> {
    let find = match end {
        End::Leading => label::leading,
        End::Trailing => label::trailing,
    };
    let labels: Vec<Option<Label>> = equations.iter().map(|equation| find(equation)).collect();
    let evidence = Evidence::of(equations, &labels, end);
    let mut doubtful_are_labels = None;
    let mut stripped = equations.to_vec();
    for (equation, label) in stripped.iter_mut().zip(&labels) {
        let Some(label) = label else { continue };
        let is_label = match evidence.judge(label) {
            Verdict::Label => true,
            Verdict::Number => false,
            Verdict::Either => *doubtful_are_labels.get_or_insert_with(|| {
                are_meant_as_labels(
                    &format!("'{}'", clip(label.text, LONGEST_QUOTED_LINE)),
                    choices,
                )
            }),
        };
        if is_label {
            *equation = label.rest;
        }
    }
    stripped
}

impl Evidence {
    fn of(equations: &[&str], labels: &[Option<Label>], end: End) -> Self {
        let found = || labels.iter().flatten();
        let mut sequence = sequence_of(labels);
        // In `1.2x + y = 5; 2.x - y = 1` the first label runs into its coefficient.
        let starts_with_position =
            |(equation, position): (&&str, usize)| equation.starts_with(&format!("{position}."));
        if sequence == Sequence::Partial
            && end == End::Leading
            && equations.iter().zip(1..).all(starts_with_position)
        {
            sequence = Sequence::Unordered;
        }
        let words = equations
            .iter()
            .zip(labels)
            .map(|(&equation, label)| label.as_ref().map_or(equation, |label| label.rest))
            .flat_map(|rest| rest.split(|c: char| !c.is_alphabetic()))
            .map(str::to_owned)
            .collect();
        Self {
            end,
            words,
            sequence,
            has_certain_label: found().any(|label| label.look == Look::Certain),
            has_like_coefficients: end == End::Leading && found().any(has_like_coefficient),
        }
    }

    fn judge(&self, label: &Label) -> Verdict {
        let is_apart = label.look == Look::Apart;
        let is_in_order = matches!(self.sequence, Sequence::FromStart | Sequence::Rising);
        if label.look == Look::Certain {
            return Verdict::Label;
        }
        if is_in_order && self.has_certain_label && (is_apart || self.end == End::Leading) {
            return Verdict::Label;
        }
        let mut tag_words = label.tag.split(|c: char| !c.is_alphabetic());
        let names_unknown = tag_words
            .next()
            .is_some_and(|word| self.words.contains(word));
        if is_apart && label::is_in_words(label.tag) && !names_unknown {
            return Verdict::Label;
        }
        if !label::is_number(label.tag) && !is_in_order {
            return Verdict::Number;
        }
        if self.has_like_coefficients && !self.has_certain_label {
            return if is_apart && is_in_order {
                Verdict::Either
            } else {
                Verdict::Number
            };
        }
        match (self.sequence, is_apart, self.end) {
            (Sequence::FromStart, true, End::Leading) if label.tag.contains('.') => Verdict::Either,
            // Nobody subtracts (1), then (2), then (3).
            (Sequence::FromStart, true, _)
            | (Sequence::FromStart, _, End::Trailing)
            | (Sequence::Rising, true, End::Trailing) => Verdict::Label,
            (Sequence::Partial, false, _) if !self.has_certain_label => Verdict::Number,
            (Sequence::Unordered, false, End::Leading)
                if label.text.starts_with('(') && !self.has_certain_label =>
            {
                Verdict::Number
            }
            _ => Verdict::Either,
        }
    }
}

fn sequence_of(labels: &[Option<Label>]) -> Sequence {
    let tags: Option<Vec<&str>> = labels
        .iter()
        .map(|label| Some(label.as_ref()?.tag))
        .collect();
    let Some(tags) = tags else {
        return Sequence::Partial;
    };
    if tags
        .iter()
        .zip(1..)
        .all(|(tag, position)| label::counts(tag, position))
    {
        return Sequence::FromStart;
    }
    let counts_from = |first: usize| {
        let mut positions = tags.iter().zip(first..);
        positions.all(|(tag, position)| {
            tag.chars().all(char::is_alphabetic) && label::counts(tag, position)
        })
    };
    if tags.len() > 1 && (2..=LATEST_LETTERED_START).any(counts_from) {
        return Sequence::Rising;
    }
    // The 4 of 4.2, which must not change: 0.5 and 1.7 are coefficients.
    let section = |tag: &str| {
        tag.trim_end_matches(|c: char| c.is_ascii_digit())
            .to_owned()
    };
    let rises = |pair: &[&str]| {
        let (first, second) = (label::final_number(pair[0]), label::final_number(pair[1]));
        first.is_some()
            && first < second
            && section(pair[0]) == section(pair[1])
            && section(pair[0]) != "0."
    };
    if tags.len() > 1 && tags.windows(2).all(rises) {
        Sequence::Rising
    } else {
        Sequence::Unordered
    }
}

/// Whether a coefficient in the rest of the equation ends as the label does.
fn has_like_coefficient(label: &Label) -> bool {
    let Some(mark) = label.text.chars().last() else {
        return false;
    };
    label.rest.match_indices(mark).any(|(offset, mark)| {
        let before = &label.rest[..offset];
        let before_number =
            before.trim_end_matches(|c: char| c.is_ascii_digit() || "./-−".contains(c));
        let is_number = before.ends_with(|c: char| c.is_ascii_digit())
            && (mark == "." || before_number.ends_with('('));
        is_number
            && label.rest[offset + mark.len()..]
                .trim_start()
                .starts_with(char::is_alphabetic)
    })
}
