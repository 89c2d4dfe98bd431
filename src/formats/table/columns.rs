//! Choosing the columns that hold the matrix, which leaves out row labels, notes and margins.

use super::cells::is_numeric;
use super::headings::{self, is_one_of, may_name_rhs};
use super::survey::Survey;
use crate::error::{Result, bail};
use crate::formats::choices::{Choices, Wanted, Way, way};

/// With fewer rows than this, a first column that reads 1, 2 is likely to be chance.
const FEWEST_ROWS_TO_SUSPECT_LABELS: usize = 3;

/// The columns of a table that hold the matrix.
pub struct Columns {
    /// Their places among the cells of a row, counted from 0 and ascending.
    pub places: Vec<usize>,
    /// One name for each, or none.
    pub names: Vec<String>,
}

impl Columns {
    pub fn choose(survey: &Survey, choices: &mut Choices) -> Result<Self> {
        let places: Vec<usize> = (0..survey.columns.len())
            .filter(|&place| !survey.columns[place].is_empty())
            .collect();
        let first = places[0];
        let data_end = places[places.len() - 1] + 1;
        let header = Header::above_columns(survey, first, data_end);
        let mut columns = Self {
            places,
            names: Vec::new(),
        };
        columns.drop_row_labels(survey, &header, choices);
        columns.drop_notes(survey, &header, choices);

        // A row with too few cells to name every column is a title, and promises nothing.
        if header.name_count() >= columns.places.len() {
            columns.refuse_headed_column_without_numbers(survey, &header, data_end)?;
        } else {
            columns.refuse_gap(survey)?;
        }

        let names: Vec<&str> = columns
            .places
            .iter()
            .map(|&place| header.name(place))
            .collect();
        let are_all_words = names
            .iter()
            .all(|name| !name.is_empty() && !is_numeric(name));
        // One heading more than there are columns may stand over notes that nobody filled in.
        let fits_the_data = end_of_names(&survey.header) <= data_end + 1;
        if are_all_words && fits_the_data {
            columns.names = names.into_iter().map(str::to_owned).collect();
        }
        Ok(columns)
    }

    /// Drops a first column of words, or one of row numbers that is no part of the matrix.
    fn drop_row_labels(&mut self, survey: &Survey, header: &Header, choices: &mut Choices) {
        let [first, _, ..] = self.places[..] else {
            return;
        };
        let column = &survey.columns[first];
        let are_words = column.words == survey.rows;
        if are_words && column.doubtful_words > 0 && self.places.len() <= survey.rows + 1 {
            let line = survey.first_line;
            let cause = format!(
                "line {line}: the first column holds no plain numbers, yet may belong to the matrix"
            );
            choices.doubt(as_labels(), cause);
        }
        if are_words
            || (column.counts_rows(survey.rows) && self.are_row_numbers(survey, header, choices))
        {
            self.places.remove(0);
        }
    }

    /// Whether a first column that reads 1, 2, 3, … only numbers the rows.
    fn are_row_numbers(&self, survey: &Survey, header: &Header, choices: &mut Choices) -> bool {
        let (first, last) = (self.places[0], self.places[self.places.len() - 1]);
        let (name, next_name) = (header.name(first), header.name(first + 1));
        let has_header = header.name_count() > 0;
        // R quotes the numbers of its rows, and heads only the columns that have names.
        if survey.starts_quoted && has_header && name.is_empty() && next_name.is_empty() {
            return true;
        }
        // Under `row, col, value` the first column holds the indices of triplets.
        let may_head_labels = !next_name.is_empty()
            && !is_one_of(next_name, &headings::COLUMN_INDEX)
            && !headings::start_series(name, next_name);
        // With this column the table is [A b], and without it A alone.
        let looks_augmented =
            self.places.len() == survey.rows + 1 && !may_name_rhs(header.name(last));
        if may_head_labels && is_one_of(name, &headings::ROW_LABEL) {
            // R and pandas leave out that heading, but so does somebody who names only the unknowns.
            let is_from_program =
                survey.starts_quoted || survey.columns[first].counts_from_zero(survey.rows);
            let could_be_data = header.is_shifted && looks_augmented && !is_from_program;
            return !could_be_data || choices.either(as_labels(), as_data());
        }
        let may_be_labels = if has_header {
            may_head_labels && survey.rows > 1
        } else {
            survey.rows >= FEWEST_ROWS_TO_SUSPECT_LABELS
        };
        // An exercise without a header may have two right-hand sides instead.
        let has_one_too_many = self.places.len() == survey.rows + 2
            && (has_header || matches!(choices.wanted, Wanted::System { .. }));
        if may_be_labels && has_one_too_many {
            choices.note(as_labels().phrase);
            return true;
        }
        may_be_labels
            && looks_augmented
            && !choices.takes_any_shape()
            && !choices.either(as_data(), as_labels())
    }

    /// Drops the columns at the right that have a heading and no numbers, unless one of them may be b.
    fn drop_notes(&mut self, survey: &Survey, header: &Header, choices: &mut Choices) {
        // In a single row, a word is as likely a mistyped number.
        if survey.rows == 1 {
            return;
        }
        while let [_, .., last] = self.places[..] {
            let (name, column) = (header.name(last), &survey.columns[last]);
            let is_named_like_rhs =
                headings::is_symbol(name) || headings::has_word(name, &headings::RHS_WORDS);
            let stands_for_numbers = (column.doubtful_words + column.symbols > 0
                || is_named_like_rhs)
                && !headings::has_word(name, &headings::NOTES);
            if column.numbers > 0
                || name.is_empty()
                || (stands_for_numbers && self.places.len() <= survey.rows + 1)
            {
                break;
            }
            choices.note(format!("the column {name} as notes"));
            self.places.pop();
        }
    }

    /// Fails if a column was left out although its heading promises b or a column of the matrix.
    fn refuse_headed_column_without_numbers(
        &self,
        survey: &Survey,
        header: &Header,
        data_end: usize,
    ) -> Result<()> {
        for place in self.places[0]..header.cells.len() {
            if self.places.contains(&place) {
                continue;
            }
            let name = header.name(place);
            let is_empty_among_data = place < data_end && survey.columns[place].words == 0;
            // Where b would stand, an empty column is one that was not filled in.
            let is_empty_rhs = place == data_end
                && self.places.len() == survey.rows
                && !headings::has_word(name, &headings::NOTES);
            if may_name_rhs(name) || ((is_empty_among_data || is_empty_rhs) && !name.is_empty()) {
                bail!(
                    "line {}: the column headed '{name}' holds no numbers",
                    survey.first_line
                );
            }
        }
        Ok(())
    }

    /// Fails at an empty column, unless it sets b apart or is one of the doubled tabs that line up all columns.
    fn refuse_gap(&self, survey: &Survey) -> Result<()> {
        let gaps: Vec<&[usize]> = self
            .places
            .windows(2)
            .filter(|pair| pair[1] != pair[0] + 1)
            .collect();
        let is_spacing = survey.is_tabbed && gaps.len() > 1 && gaps.len() + 1 == self.places.len();
        let sets_rhs_apart = |gap: &[usize]| {
            self.places.len() == survey.rows + 1 && self.places.last() == Some(&gap[1])
        };
        match gaps.iter().find(|gap| !is_spacing && !sets_rhs_apart(gap)) {
            Some(gap) => bail!(
                "line {}, column {}: the whole column is empty; write 0 for a zero, or remove it",
                survey.first_line,
                gap[0] + 2
            ),
            None => Ok(()),
        }
    }
}

fn as_labels() -> Way {
    way("labels", "the first column as row labels")
}

fn as_data() -> Way {
    way("no-labels", "the first column as part of the matrix")
}

/// The cells of a header, each in the place of the column that it names.
struct Header {
    cells: Vec<String>,
    /// Whether a cell was added above the first column.
    is_shifted: bool,
}

impl Header {
    /// Lines up the header with data in the columns `first..data_end`. R and pandas leave out the
    /// cell above the row labels, which puts every name one place too far to the left.
    fn above_columns(survey: &Survey, first: usize, data_end: usize) -> Self {
        let mut cells = survey.header.clone();
        let first_column = &survey.columns[first];
        let may_have_labels = first_column.counts_rows(survey.rows) || first_column.numbers == 0;
        let is_one_short = end_of_names(&cells) + 1 == data_end;
        let starts_with_name = cells.first().is_some_and(|name| !name.is_empty());
        let is_shifted = may_have_labels && is_one_short && starts_with_name;
        if is_shifted {
            cells.insert(0, String::new());
        }
        Self { cells, is_shifted }
    }

    /// Returns the heading of a column, which is empty if it has none.
    fn name(&self, place: usize) -> &str {
        self.cells.get(place).map_or("", String::as_str)
    }

    fn name_count(&self) -> usize {
        self.cells.iter().filter(|name| !name.is_empty()).count()
    }
}

/// Returns the place after the last cell that is not empty.
fn end_of_names(cells: &[String]) -> usize {
    cells
        .iter()
        .rposition(|name| !name.is_empty())
        .map_or(0, |last| last + 1)
}
