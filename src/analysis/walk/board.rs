//! The board that a walk is written on, and the frames that record it after each step.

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

#[derive(Debug, Clone, Copy, Default)]
pub struct Cell {
    /// `None` until it has been worked out.
    pub value: Option<f64>,
    pub mark: Mark,
}

/// The board after one step.
#[derive(Debug, Clone, Default)]
pub struct Frame {
    pub rows: Vec<Vec<Cell>>,
    /// The row being worked on.
    pub active: Option<usize>,
    pub text: String,
    /// The arithmetic operations done so far.
    pub operations: usize,
    pub is_failure: bool,
}

/// A worked example, as a frame for each step.
#[derive(Debug, Clone)]
pub struct Walk {
    pub title: String,
    pub headings: Vec<String>,
    /// The columns that have a vertical line before them.
    pub rules: Vec<usize>,
    /// Never empty.
    pub frames: Vec<Frame>,
}

/// Collects frames. A mark lasts only until the next frame is recorded.
pub struct Board {
    current: Frame,
    frames: Vec<Frame>,
}

impl Board {
    /// Makes a board with nothing written on it.
    pub fn new(rows: usize, columns: usize) -> Self {
        let current = Frame {
            rows: vec![vec![Cell::default(); columns]; rows],
            ..Frame::default()
        };
        Self {
            current,
            frames: Vec::new(),
        }
    }

    /// Returns the value of a cell, or 0 if it is blank.
    pub fn get(&self, i: usize, j: usize) -> f64 {
        self.current.rows[i][j].value.unwrap_or(0.0)
    }

    /// Writes a value that the problem gives.
    pub fn set_given(&mut self, i: usize, j: usize, value: f64) {
        self.current.rows[i][j].value = Some(value);
    }

    /// Writes a value that this step has worked out.
    pub fn set(&mut self, i: usize, j: usize, value: f64) {
        self.current.rows[i][j] = Cell {
            value: Some(value),
            mark: Mark::Changed,
        };
    }

    /// Marks a value that this step works from.
    pub fn point_at(&mut self, i: usize, j: usize) {
        self.current.rows[i][j].mark = Mark::Pivot;
    }

    /// Swaps two rows, and marks their values as changed.
    pub fn swap_rows(&mut self, first: usize, second: usize) {
        self.current.rows.swap(first, second);
        for i in [first, second] {
            for cell in &mut self.current.rows[i] {
                if cell.value.is_some() {
                    cell.mark = Mark::Changed;
                }
            }
        }
    }

    pub fn clear_marks(&mut self) {
        for cell in self.current.rows.iter_mut().flatten() {
            cell.mark = Mark::Plain;
        }
    }

    pub fn count_operations(&mut self, operations: usize) {
        self.current.operations += operations;
    }

    /// Records a frame, with `active` as the row being worked on.
    pub fn record(&mut self, active: Option<usize>, text: String) {
        self.frames.push(Frame {
            active,
            text,
            ..self.current.clone()
        });
        self.clear_marks();
    }

    /// Records the frame in which the method fails.
    pub fn record_failure(&mut self, active: Option<usize>, text: String) {
        self.current.is_failure = true;
        self.record(active, text);
    }

    pub fn into_frames(self) -> Vec<Frame> {
        self.frames
    }
}
