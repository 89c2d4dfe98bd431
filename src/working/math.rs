//! A line of mathematics or prose, in no particular format.

use super::number::Number;

/// Built from left to right: `Math::new().indexed("m", "21").sign("=").number(&multiplier)`.
#[derive(Debug, Clone, Default)]
pub struct Math {
    pub tokens: Vec<Token>,
}

#[derive(Debug, Clone)]
pub enum Token {
    /// Upright text, with its own spaces.
    Words(String),
    Number(Number),
    /// A figure such as a percentage, which is shown in a few decimal digits whatever the arithmetic.
    Rounded(f64),
    /// One of our own letters, Latin or Greek. The scripts may be empty.
    Symbol {
        letter: &'static str,
        below: String,
        above: String,
    },
    /// An unknown, under the user's name for it, which stays text in every format.
    Unknown {
        name: String,
        above: String,
    },
    /// One of `= ≈ ≠ < > ≤ ≥ + − · / ← ↔ , | ‖ %`.
    Sign(&'static str),
    Fraction {
        numerator: Math,
        denominator: Math,
    },
    Root(Math),
    Parenthesised(Math),
    Matrix(Array),
}

/// A matrix or a column vector.
#[derive(Debug, Clone, Default)]
pub struct Array {
    pub rows: Vec<Vec<Cell>>,
    /// The columns that have a vertical line before them.
    pub rules: Vec<usize>,
    /// Whether it stands between bars, as a determinant.
    pub is_determinant: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Cell {
    /// Empty until it has been worked out.
    pub content: Math,
    pub mark: Mark,
}

/// Why a cell stands out.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Mark {
    #[default]
    Plain,
    /// The value that this step works from.
    Pivot,
    /// A value that this step has just made.
    Changed,
}

impl Math {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn with(mut self, token: Token) -> Self {
        // Most cells hold one token, and a table may have a million cells.
        self.tokens
            .reserve_exact(usize::from(self.tokens.is_empty()));
        self.tokens.push(token);
        self
    }

    pub fn then(mut self, rest: Self) -> Self {
        self.tokens.extend(rest.tokens);
        self
    }

    pub fn words(self, words: impl Into<String>) -> Self {
        self.with(Token::Words(words.into()))
    }

    pub fn number(self, number: &Number) -> Self {
        self.with(Token::Number(number.clone()))
    }

    /// A number that follows a sign, and so is put in parentheses if it is negative.
    pub fn operand(self, number: &Number) -> Self {
        if number.is_negative() {
            self.parenthesised(Self::new().number(number))
        } else {
            self.number(number)
        }
    }

    pub fn symbol(self, letter: &'static str) -> Self {
        self.scripted(letter, "", "")
    }

    pub fn indexed(self, letter: &'static str, below: impl ToString) -> Self {
        self.scripted(letter, below, "")
    }

    pub fn scripted(
        self,
        letter: &'static str,
        below: impl ToString,
        above: impl ToString,
    ) -> Self {
        self.with(Token::Symbol {
            letter,
            below: below.to_string(),
            above: above.to_string(),
        })
    }

    pub fn unknown(self, name: &str, above: impl ToString) -> Self {
        self.with(Token::Unknown {
            name: name.to_owned(),
            above: above.to_string(),
        })
    }

    pub fn sign(self, sign: &'static str) -> Self {
        self.with(Token::Sign(sign))
    }

    pub fn fraction(self, numerator: Self, denominator: Self) -> Self {
        self.with(Token::Fraction {
            numerator,
            denominator,
        })
    }

    pub fn parenthesised(self, inner: Self) -> Self {
        self.with(Token::Parenthesised(inner))
    }

    pub fn array(self, array: Array) -> Self {
        self.with(Token::Matrix(array))
    }

    pub fn matrix(self, rows: &[Vec<Number>]) -> Self {
        self.array(Array::of(rows))
    }

    pub fn column(self, entries: &[Number]) -> Self {
        let rows: Vec<Vec<Number>> = entries.iter().map(|entry| vec![entry.clone()]).collect();
        self.matrix(&rows)
    }
}

impl Array {
    pub fn of(rows: &[Vec<Number>]) -> Self {
        let cells = |row: &Vec<Number>| row.iter().map(Cell::of).collect();
        Self {
            rows: rows.iter().map(cells).collect(),
            ..Self::default()
        }
    }
}

impl Cell {
    pub fn of(number: &Number) -> Self {
        Self {
            content: Math::new().number(number),
            mark: Mark::Plain,
        }
    }
}
