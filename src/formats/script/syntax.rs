//! The few shapes of a statement that both languages share: names, calls and assignments.

use crate::formats::decode::offset_of;
pub use crate::formats::lines::{first_name, is_name_character};
use crate::formats::lines::{group_length, split_outside_brackets, with_depth};

pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_') && text.chars().all(is_name_character)
}

pub fn names_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_name_character(c))
        .filter(|word| is_name(word))
}

pub fn arguments_in(inside: &str) -> Vec<&str> {
    split_outside_brackets(inside, |c| c == ',')
}

/// `np.linalg.solve(A, b)`
pub struct Call<'a> {
    /// What stands before the last dot, which may be a module or a variable.
    pub owner: &'a str,
    pub function: &'a str,
    pub arguments: Vec<&'a str>,
    /// What follows the closing bracket.
    pub after: &'a str,
}

impl<'a> Call<'a> {
    /// Returns the call that `text` starts with.
    pub fn starting(text: &'a str) -> Option<Self> {
        let length = text.find(|c| !is_name_character(c) && c != '.')?;
        let (path, rest) = (&text[..length], text[length..].trim_start());
        let (owner, function) = path.rsplit_once('.').unwrap_or(("", path));
        let length = group_length(rest).filter(|_| rest.starts_with('(') && is_name(function))?;
        Some(Self {
            owner,
            function,
            arguments: arguments_in(&rest[1..length - 1]),
            after: rest[length..].trim(),
        })
    }

    /// Returns the call that is all of `text`.
    pub fn whole(text: &'a str) -> Option<Self> {
        Self::starting(text).filter(|call| call.after.is_empty())
    }

    /// Returns the calls in `text`, and in the brackets of the first few.
    pub fn all_in(text: &'a str) -> impl Iterator<Item = Self> {
        /// Each call is read to its end, so this keeps the time linear.
        const MOST_CALLS: usize = 100;
        let is_in_path = |c: char| is_name_character(c) || c == '.';
        let path_start = move |(offset, _): (usize, &str)| {
            text[..offset].trim_end().trim_end_matches(is_in_path).len()
        };
        let starts = text.match_indices('(').map(path_start).take(MOST_CALLS);
        starts.filter_map(move |start| Self::starting(&text[start..]))
    }
}

/// `target = value`, or `target += value` and its like.
pub struct Assignment<'a> {
    pub target: &'a str,
    pub operator: Option<char>,
    pub value: &'a str,
}

impl<'a> Assignment<'a> {
    /// Returns the first assignment in a statement.
    pub fn of(statement: &'a str) -> Option<Self> {
        let assigns = |&(offset, c, is_outside): &(usize, char, bool)| {
            is_outside
                && c == '='
                && !statement[..offset].ends_with(['=', '<', '>', '~', '!'])
                && !statement[offset + 1..].starts_with('=')
        };
        let (offset, _, _) = with_depth(statement).find(assigns)?;
        let left = &statement[..offset];
        let target = left.trim_end_matches(|c| "+-*/\\^@%&|.".contains(c));
        // Python may give a type, as in `A: ndarray`, and a textbook brackets, as in `[K]` and `{F}`.
        let plain = target
            .trim()
            .split(':')
            .next()
            .unwrap_or_default()
            .trim_matches(['[', ']', '{', '}']);
        let is_plain = is_name(plain) && !["else", "try", "finally", "except"].contains(&plain);
        Some(Self {
            target: if is_plain { plain } else { target.trim() },
            operator: (target.len() < left.len()).then(|| match &left[target.len()..] {
                operator @ ("+" | "-" | "*" | "/") => char::from(operator.as_bytes()[0]),
                _ => '?',
            }),
            value: statement[offset + 1..].trim(),
        })
    }
}

/// Returns everything that a statement assigns to, each with its indices: `A[0, 1]` or `b`.
pub fn targets_in(statement: &str) -> Vec<&str> {
    let mut targets = Vec::new();
    let mut rest = statement;
    while let Some(Assignment { target, value, .. }) = Assignment::of(rest) {
        // What stands before the targets is the head of a loop or a condition on the same line.
        let target = *split_outside_brackets(target, |c| c == ':')
            .last()
            .unwrap_or(&target);
        for listed in arguments_in(target) {
            let is_list =
                listed.starts_with(['[', '(']) && group_length(listed) == Some(listed.len());
            if is_list {
                let inside = listed.get(1..listed.len() - 1).unwrap_or_default();
                targets.extend(split_outside_brackets(inside, |c| c == ',' || c == ' '));
            } else {
                let words = split_outside_brackets(listed, char::is_whitespace);
                let start = words.iter().rfind(|word| is_name(first_name(word)));
                targets.extend(start.map(|word| &listed[offset_of(listed, word)..]));
            }
        }
        rest = value;
    }
    // Octave's `k++`
    targets.extend(
        statement
            .strip_suffix("++")
            .or(statement.strip_suffix("--")),
    );
    targets
}
