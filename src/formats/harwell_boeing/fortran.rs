//! The Fortran formats that lay out the numbers of a Harwell-Boeing file.

/// No real file has a larger count or width, so a format that does is damaged.
const LARGEST_COUNT: usize = 999;
/// The same for the number of edits, once every repeat is written out.
const MOST_EDITS: usize = 9_999;
const MOST_NESTED_GROUPS: usize = 16;

/// The columns that hold one number, and how Fortran reads them.
#[derive(Debug, Clone, Copy)]
pub struct Field {
    /// The first column, counted from 0.
    pub start: usize,
    pub width: usize,
    /// How many of the last digits are decimals, if the number has no decimal point.
    pub decimals: usize,
    /// A number that has no exponent is divided by ten to this power.
    pub scale: i32,
}

/// One instruction of a format.
#[derive(Clone, Copy)]
enum Edit {
    /// `Iw`.
    Integer { width: usize },
    /// `Ew.d`, `Dw.d`, `Fw.d` and their like, which differ only in what they write.
    Real { width: usize, decimals: usize },
    /// `kP`, which holds until the next one.
    Scale(i32),
    /// `nX` and `TRn`.
    Skip(usize),
    /// `Tn`.
    MoveTo(usize),
    /// `/`.
    NextLine,
}

/// The fields of each line that a format such as `(16I5)` or `(1P,3(1X,D24.15))` reads.
#[derive(Debug)]
pub struct Format {
    first_lines: Vec<Vec<Field>>,
    /// When a format runs out, Fortran takes a new line and goes back to its last outermost group.
    later_lines: Vec<Vec<Field>>,
}

impl Format {
    /// Returns the format, or `None` if it is damaged or reads something other than numbers.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.to_ascii_uppercase().replace(' ', "");
        let mut parser = Parser {
            unread: text.strip_prefix('(')?,
            reversion: 0,
        };
        let edits = parser.group(0)?;
        let mut scale = 0;
        let first_lines = lay_out(&edits, &mut scale);
        let later_lines = lay_out(&edits[parser.reversion..], &mut scale);
        let has_fields = later_lines.iter().any(|fields| !fields.is_empty());
        has_fields.then_some(Self {
            first_lines,
            later_lines,
        })
    }

    /// Returns the fields of one line after another, without end.
    pub fn lines(&self) -> impl Iterator<Item = &[Field]> {
        let later_lines = self.later_lines.iter().cycle();
        self.first_lines
            .iter()
            .chain(later_lines)
            .map(Vec::as_slice)
    }
}

/// Returns the formats on a line, each with its outer brackets.
pub fn written_formats(line: &str) -> Vec<&str> {
    let mut formats = Vec::new();
    let mut depth = 0_usize;
    let mut start = 0;
    for (offset, character) in line.char_indices() {
        match character {
            '(' if depth == 0 => (start, depth) = (offset, 1),
            '(' => depth += 1,
            ')' if depth == 1 => {
                formats.push(&line[start..=offset]);
                depth = 0;
            }
            ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    formats
}

fn lay_out(edits: &[Edit], scale: &mut i32) -> Vec<Vec<Field>> {
    let mut lines = Vec::new();
    for line in edits.split(|edit| matches!(edit, Edit::NextLine)) {
        let mut fields = Vec::new();
        let mut start = 0;
        for &edit in line {
            match edit {
                Edit::Integer { width } => {
                    fields.push(Field {
                        start,
                        width,
                        decimals: 0,
                        scale: 0,
                    });
                    start += width;
                }
                Edit::Real { width, decimals } => {
                    fields.push(Field {
                        start,
                        width,
                        decimals,
                        scale: *scale,
                    });
                    start += width;
                }
                Edit::Scale(power) => *scale = power,
                Edit::Skip(columns) => start += columns,
                Edit::MoveTo(column) => start = column,
                Edit::NextLine => {}
            }
        }
        lines.push(fields);
    }
    lines
}

struct Parser<'a> {
    unread: &'a str,
    /// The index of the edit at which the last outermost group starts.
    reversion: usize,
}

impl Parser<'_> {
    /// Reads up to a closing bracket, and writes out every repeat.
    fn group(&mut self, depth: usize) -> Option<Vec<Edit>> {
        let mut edits = Vec::new();
        while !self.take(&[")"]) {
            // Apart from the comma, these matter only for writing or are the default.
            if self.take(&[",", ":", "SP", "SS", "S", "BN"]) {
                continue;
            }
            let is_negative = self.unread.starts_with('-');
            self.take(&["-", "+"]);
            let count = self.count();
            if self.take(&["P"]) {
                let power = count? as i32;
                edits.push(Edit::Scale(if is_negative { -power } else { power }));
                continue;
            }
            let repeated = if depth < MOST_NESTED_GROUPS && self.take(&["("]) {
                if depth == 0 {
                    self.reversion = edits.len();
                }
                self.group(depth + 1)?
            } else {
                vec![self.edit()?]
            };
            let repeats = count.unwrap_or(1);
            if is_negative || repeats == 0 || edits.len() + repeats * repeated.len() > MOST_EDITS {
                return None;
            }
            edits.extend(repeated.repeat(repeats));
        }
        Some(edits)
    }

    fn edit(&mut self) -> Option<Edit> {
        if self.take(&["X"]) {
            return Some(Edit::Skip(1));
        }
        if self.take(&["/"]) {
            return Some(Edit::NextLine);
        }
        if self.take(&["TR"]) {
            return Some(Edit::Skip(self.count()?));
        }
        if self.take(&["T"]) {
            return Some(Edit::MoveTo(self.count()?.checked_sub(1)?));
        }
        let is_integer = self.take(&["I"]);
        if !is_integer && !self.take(&["ES", "EN", "E", "D", "F", "G"]) {
            return None;
        }
        let width = self.count().filter(|&width| width > 0)?;
        let decimals = if self.take(&["."]) { self.count()? } else { 0 };
        if is_integer {
            return Some(Edit::Integer { width });
        }
        // The width of the exponent, as in `E12.4E3`.
        if self.take(&["E"]) {
            self.count()?;
        }
        Some(Edit::Real { width, decimals })
    }

    /// Moves past the first of these words that comes next, and returns whether one did.
    fn take(&mut self, words: &[&str]) -> bool {
        let rest = words.iter().find_map(|word| self.unread.strip_prefix(word));
        self.unread = rest.unwrap_or(self.unread);
        rest.is_some()
    }

    /// Reads a whole number, or returns `None` and stays if no plausible one comes next.
    fn count(&mut self) -> Option<usize> {
        let rest = self.unread.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &self.unread[..self.unread.len() - rest.len()];
        let count = digits
            .parse()
            .ok()
            .filter(|&count| count <= LARGEST_COUNT)?;
        self.unread = rest;
        Some(count)
    }
}
