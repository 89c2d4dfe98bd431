//! Choosing the columns that hold the matrix, which leaves out row labels, notes and margins.

use super::cells::is_numeric;
use super::headings::{self, is_one_of, may_name_rhs};
use super::survey::Survey;
use crate::error::{Result, bail};

/// With fewer rows than this, a first column that reads 1, 2 is likely to be chance.
const FEWEST_ROWS_TO_SUSPECT_LABELS: usize = 3;

/// The columns of a table that hold the matrix.
pub struct Columns {
    /// Their places among the cells of a row, counted from 0 and ascending.
    pub places: Vec<usize>,
    /// One name for each, or none.
    pub names: Vec<String>,
    pub warnings: Vec<String>,
}

impl Columns {
    pub fn choose(survey: &Survey) -> Result<Self> {
        let places: Vec<usize> = (0..survey.columns.len())
            .filter(|&place| !survey.columns[place].is_empty())
            .collect();
        let first = places[0];
        let data_end = places[places.len() - 1] + 1;
        let header = Header::above_columns(survey, first, data_end);
        let mut columns = Self {
            places,
            names: Vec::new(),
            warnings: Vec::new(),
        };
        columns.drop_row_labels(survey, &header);
        columns.drop_notes(survey, &header);

        // A row with too few cells to name every column is a title, and promises nothing.
        if header.name_count() >= columns.places.len() {
            columns.refuse_headed_column_without_numbers(survey, &header, data_end)?;
        } else if columns.has_gap() {
            columns
                .warnings
                .push("An empty column is passed over.".to_owned());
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

    /// Drops a first column of words, or one of row numbers whose heading says that it is a label.
    fn drop_row_labels(&mut self, survey: &Survey, header: &Header) {
        let first = self.places[0];
        let is_all_words = survey.columns[first].words == survey.rows;
        let counts_rows = survey.columns[first].counts_rows(survey.rows);
        // Under `row, col, value` the first column holds the indices of triplets.
        let next_name = header.name(first + 1);
        let name = header.name(first);
        let may_head_labels = !next_name.is_empty()
            && !is_one_of(next_name, &headings::COLUMN_INDEX)
            && !headings::start_series(name, next_name);
        let is_headed_as_label = may_head_labels && is_one_of(name, &headings::ROW_LABEL);
        let may_be_label = may_head_labels && counts_rows && survey.rows > 1;
        let ends_in_rhs = may_name_rhs(header.name(self.places[self.places.len() - 1]));
        let is_label = is_all_words || (counts_rows && is_headed_as_label);
        let looks_augmented = self.places.len() == survey.rows + 1;
        if is_label && self.places.len() > 1 {
            self.places.remove(0);
            if survey.columns[first].doubtful_words > 0 {
                self.warnings.push(
                    "The first column is skipped as row labels; if it belongs to the matrix, write plain numbers in it.".to_owned(),
                );
            } else if !is_all_words && looks_augmented && header.is_shifted {
                self.warnings.push(
                    "The first column counts the rows and has no heading, so it is skipped; if it belongs to the matrix, give every column a heading.".to_owned(),
                );
            }
        } else if may_be_label && self.places.len() == survey.rows + 2 {
            self.places.remove(0);
            self.warnings.push(format!(
                "The column headed '{name}' counts the rows, so it is skipped; if it belongs to the matrix, an equation is missing."
            ));
        } else if may_be_label && looks_augmented && !ends_in_rhs {
            self.warnings.push(format!(
                "The column headed '{name}' only counts the rows, yet is taken as part of the matrix, and the last as b; to skip it as row labels, head it 'index'."
            ));
        } else if counts_rows && looks_augmented && survey.rows >= FEWEST_ROWS_TO_SUSPECT_LABELS {
            self.warnings.push(
                "The first column only counts the rows, yet is taken as part of the matrix, and the last as b.".to_owned(),
            );
        }
    }

    /// Drops the columns at the right that have a heading and no numbers.
    fn drop_notes(&mut self, survey: &Survey, header: &Header) {
        // In a single row, a word is as likely a mistyped number.
        if survey.rows == 1 {
            return;
        }
        while let [_, .., last] = self.places[..] {
            let name = header.name(last);
            if survey.columns[last].numbers > 0 || name.is_empty() {
                break;
            }
            self.warnings.push(format!(
                "The column headed '{name}' holds no numbers, so it is taken as notes."
            ));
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
            if may_name_rhs(name) || (is_empty_among_data && !name.is_empty()) {
                bail!(
                    "line {}: the column headed '{name}' holds no numbers",
                    survey.first_line
                );
            }
        }
        Ok(())
    }

    fn has_gap(&self) -> bool {
        self.places.windows(2).any(|pair| pair[1] != pair[0] + 1)
    }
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
