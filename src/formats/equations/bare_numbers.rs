//! Equation numbers with no brackets or full stop, which look like coefficients or terms: `1   x + y = 3`.

use super::label::are_meant_as_labels;
use crate::formats::choices::{Choices, way};
use crate::formats::number::LONGEST_QUOTED_LINE;
use crate::text::clip;

const SEPARATORS: [char; 4] = ['-', '−', '–', '/'];

/// An equation that starts with a whole number.
struct Numbered<'a> {
    number: usize,
    gap: Gap,
    rest: &'a str,
}

/// What follows the number.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Gap {
    Tab,
    Spaces,
    OneSpace,
    /// `1- x` or `1/ x`
    Mark,
    /// `1 - x` or `1-x`
    Operator,
}

impl<'a> Numbered<'a> {
    fn of(equation: &'a str) -> Option<Self> {
        let after = equation.trim_start_matches(|c: char| c.is_ascii_digit());
        let number = equation[..equation.len() - after.len()].parse().ok()?;
        let mut rest = after.trim_start();
        let space = &after[..after.len() - rest.len()];
        let after_mark = after.trim_start_matches(SEPARATORS);
        let gap = match space.chars().count() {
            _ if rest.starts_with(['=', '*']) => return None,
            _ if space.contains('\t') => Gap::Tab,
            0 if after_mark.starts_with(char::is_whitespace) => {
                rest = after_mark.trim_start();
                Gap::Mark
            }
            0 | 1 if rest.starts_with(SEPARATORS) => Gap::Operator,
            0 => return None,
            1 => Gap::OneSpace,
            _ => Gap::Spaces,
        };
        Some(Self { number, gap, rest })
    }

    fn is_apart(&self) -> bool {
        matches!(self.gap, Gap::Tab | Gap::Spaces)
    }

    /// Whether another coefficient stands as far from its unknown as this number does.
    fn has_like_coefficient(&self) -> bool {
        let least_gap = if self.gap == Gap::Spaces { 2 } else { 1 };
        let mut after_digits = self.rest.split(|c: char| c.is_ascii_digit()).skip(1);
        after_digits.any(|after| {
            let unknown = after.trim_start();
            after.len() - unknown.len() >= least_gap && unknown.starts_with(char::is_alphabetic)
        })
    }
}

/// Removes the numbers that count the equations.
pub fn strip<'a>(equations: Vec<&'a str>, choices: &mut Choices) -> Vec<&'a str> {
    let numbered: Option<Vec<Numbered>> = equations.iter().map(|text| Numbered::of(text)).collect();
    let Some(numbered) = numbered.filter(|numbered| numbered.len() > 1) else {
        return equations;
    };
    let all = |gap: Gap| numbered.iter().all(|equation| equation.gap == gap);
    let are_consecutive = numbered
        .windows(2)
        .all(|pair| pair[1].number.checked_sub(pair[0].number) == Some(1));
    let count_from_one = are_consecutive && numbered[0].number == 1;
    let are_apart = numbered.iter().all(Numbered::is_apart);
    let has_like_coefficients = numbered.iter().any(Numbered::has_like_coefficient);
    // A number cannot follow a coefficient without a sign between them.
    let cannot_multiply = numbered.iter().any(|equation| {
        equation.is_apart() && equation.rest.starts_with(|c: char| c.is_ascii_digit())
    });
    let are_labels = if are_apart {
        are_consecutive && (cannot_multiply || !has_like_coefficients)
    } else {
        count_from_one && all(Gap::Mark)
    };
    let is_first_of_two_columns =
        all(Gap::Tab) && count_from_one && !numbered[0].rest.contains('\t');
    let are_plain_coefficients = has_like_coefficients && all(Gap::OneSpace);
    let is_sure = if are_labels {
        cannot_multiply || is_first_of_two_columns
    } else {
        !count_from_one || are_plain_coefficients
    };
    let first = format!("the leading {}", numbered[0].number);
    if (is_sure && are_labels) || (!is_sure && are_meant_as_labels(&first, choices)) {
        return numbered.iter().map(|equation| equation.rest).collect();
    }
    equations
}

/// Casts doubt on `x + y = 3 - 1; x - y = 1 - 2`, and on a `--` that is left in an equation.
pub fn doubt_subtracted_label(equations: &[&str], choices: &mut Choices) {
    let ends_in_position = |(equation, position): (&&str, usize)| {
        let right = equation.rsplit('=').next().unwrap_or_default();
        let parts = right.rsplit_once(['-', '−', '–']);
        parts.is_some_and(|(value, last)| {
            value.trim().replace('−', "-").parse::<f64>().is_ok()
                && last.trim().parse() == Ok(position)
        })
    };
    let are_counted = equations.len() > 1 && equations.iter().zip(1..).all(ends_in_position);
    if let Some(equation) = equations
        .iter()
        .find(|equation| are_counted || equation.contains(" -- "))
    {
        let quoted = clip(equation, LONGEST_QUOTED_LINE);
        let cause = format!(
            "in '{quoted}' a dash may lead to a label; put a label first, as in E1: x + y = 3"
        );
        choices.doubt(way("no-labels", "every dash as a minus sign"), cause);
    }
}
