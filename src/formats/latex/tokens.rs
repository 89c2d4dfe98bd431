//! Cutting LaTeX into tokens, without comments, labels, rules and sizes.

use crate::error::{Result, bail};

/// Commands that only affect the look.
const IGNORED: &str = "left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr \
    displaystyle textstyle nonumber notag hline toprule midrule bottomrule hdashline centering \
    noindent lbrace rbrace mathbf boldsymbol bm vec mathrm mathit mathsf text textbf textrm mbox \
    underline hfill rm bf { } !";
/// The same for commands whose argument goes with them.
const IGNORED_WITH_ARGUMENT: &str = "label tag phantom hphantom vphantom hspace vspace color \
    textcolor cline documentclass usepackage sysdelim";
const SPACES: &str = ", ; : quad qquad enspace thinspace";
/// Environments that are followed by a count or a description of their columns.
const WITH_COLUMNS: &str = "array tabular alignat alignedat";
/// Words that join two formulas, as in `\text{ and }`.
const CONJUNCTIONS: &str = "and where with";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind<'a> {
    Character(char),
    Command(&'a str),
    Begin {
        name: &'a str,
        columns: &'a str,
    },
    End(&'a str),
    /// `\\`
    RowEnd,
    /// The start or end of a formula, such as `$`.
    Break,
}

#[derive(Debug, Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    /// Counted from 1.
    pub line: usize,
}

impl Token<'_> {
    pub fn is_space(&self) -> bool {
        matches!(self.kind, Kind::Character(c) if c.is_whitespace())
    }
}

/// Whether `word` is in a list of words that are parted by spaces.
pub fn is_listed(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// Returns the line on which the tokens start to show.
pub fn first_line(tokens: &[Token]) -> usize {
    let first = tokens.iter().find(|token| !token.is_space());
    first.or(tokens.last()).map_or(1, |token| token.line)
}

pub fn of(text: &str) -> Result<Vec<Token<'_>>> {
    let mut scanner = Scanner {
        rest: text,
        systeme_depth: None,
        has_unclosed_brace: false,
    };
    let mut tokens = Vec::new();
    let mut line = 1;
    while let Some(first) = scanner.rest.chars().next() {
        let before = scanner.rest;
        scanner.rest = &before[first.len_utf8()..];
        if let Some(kind) = scanner.token_from(first) {
            tokens.push(Token { kind, line });
        }
        if scanner.has_unclosed_brace {
            bail!("line {line}: a {{ is never closed");
        }
        let taken = &before[..before.len() - scanner.rest.len()];
        line += taken.matches('\n').count();
    }
    Ok(tokens)
}

struct Scanner<'a> {
    rest: &'a str,
    /// How many braces are open in `\systeme{…}`, where commas part the equations.
    systeme_depth: Option<usize>,
    has_unclosed_brace: bool,
}

impl<'a> Scanner<'a> {
    /// Reads the rest of the token that starts with `first`. Returns `None` if it is left out.
    fn token_from(&mut self, first: char) -> Option<Kind<'a>> {
        match (first, self.systeme_depth) {
            ('\\', _) => return self.command(),
            ('%', _) => {
                self.take_while(|c| c != '\n');
                return None;
            }
            ('$', _) => return Some(Kind::Break),
            ('~', _) => return Some(Kind::Character(' ')),
            ('{', _) if self.rest.starts_with(",}") => return Some(self.decimal_comma()),
            (',', Some(1)) => return Some(Kind::RowEnd),
            ('{', Some(depth)) => self.systeme_depth = Some(depth + 1),
            ('}', Some(0 | 1)) => {
                self.systeme_depth = None;
                return Some(Kind::End("systeme"));
            }
            ('}', Some(depth)) => self.systeme_depth = Some(depth - 1),
            _ => {}
        }
        Some(Kind::Character(first))
    }

    /// Reads `{,}`. Before three digits it could group thousands, so it stays and is refused later.
    fn decimal_comma(&mut self) -> Kind<'a> {
        self.rest = &self.rest[",}".len()..];
        let digits = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        Kind::Character(if digits == 3 { ',' } else { '.' })
    }

    fn command(&mut self) -> Option<Kind<'a>> {
        let mut name = self.take_while(|c| c.is_ascii_alphabetic());
        if name.is_empty() {
            (name, self.rest) = self.rest.split_at(self.rest.chars().next()?.len_utf8());
        }
        match name {
            "\\" | "cr" => {
                self.skip_option(|option| option.ends_with(char::is_alphabetic));
                Some(Kind::RowEnd)
            }
            "[" | "]" | "(" | ")" => Some(Kind::Break),
            "begin" => self.begin(),
            "end" => {
                let name = self.argument().trim_end_matches('*');
                (name != "document").then_some(Kind::End(name))
            }
            "systeme" => {
                self.skip_option(|_| true);
                self.systeme_depth = Some(0);
                Some(Kind::Begin { name, columns: "" })
            }
            "left" | "right" | "sysdelim" if self.rest.starts_with('.') => {
                self.take_while(|c| c == '.');
                None
            }
            "text" | "mbox" | "textrm" if self.take_conjunction() => Some(Kind::Break),
            _ if is_listed(name, IGNORED) => None,
            _ if is_listed(name, IGNORED_WITH_ARGUMENT) => {
                self.skip_option(|_| true);
                self.argument();
                None
            }
            _ if is_listed(name, SPACES) || name.trim().is_empty() => Some(Kind::Character(' ')),
            _ => Some(Kind::Command(name)),
        }
    }

    fn begin(&mut self) -> Option<Kind<'a>> {
        let name = self.argument().trim_end_matches('*');
        let mut columns = self.skip_option(|option| option.chars().all(|c| "lcrtb|".contains(c)));
        if is_listed(name, WITH_COLUMNS) {
            columns = self.argument();
        }
        (name != "document").then_some(Kind::Begin { name, columns })
    }

    fn take_while(&mut self, is_part: impl Fn(char) -> bool) -> &'a str {
        let length = self.rest.find(|c| !is_part(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn take_conjunction(&mut self) -> bool {
        let Some(inside) = self.rest.strip_prefix('{') else {
            return false;
        };
        let after_word = CONJUNCTIONS
            .split(' ')
            .find_map(|word| inside.trim_start().strip_prefix(word));
        let Some(rest) = after_word.and_then(|after| after.trim_start().strip_prefix('}')) else {
            return false;
        };
        self.rest = rest;
        true
    }

    /// Takes a star, and an option in square brackets if `is_option` accepts it. Returns the option.
    fn skip_option(&mut self, is_option: impl Fn(&str) -> bool) -> &'a str {
        self.take_while(|c| c == '*');
        if let Some(inside) = self.rest.strip_prefix('[')
            && let Some(end) = inside.find(['[', ']', '&', '\\'])
            && inside[end..].starts_with(']')
            && is_option(&inside[..end])
        {
            self.rest = &inside[end + 1..];
            return &inside[..end];
        }
        ""
    }

    /// Takes an argument in braces, if one comes next, and returns what is inside.
    fn argument(&mut self) -> &'a str {
        let Some(inside) = self.rest.trim_start().strip_prefix('{') else {
            return "";
        };
        let mut depth = 1;
        for (offset, brace) in inside.match_indices(['{', '}']) {
            depth += if brace == "{" { 1 } else { -1 };
            if depth == 0 {
                self.rest = &inside[offset + 1..];
                return &inside[..offset];
            }
        }
        self.has_unclosed_brace = true;
        ""
    }
}
