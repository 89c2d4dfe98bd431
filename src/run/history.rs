//! What a run looked like along the way, in bounded memory.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::Arc;

use crate::formats::results::write_row;

/// Samples carry x itself for systems up to this size.
pub const SHOWN_UNKNOWNS: usize = 8;

const PAGE_ROWS: usize = 128;
/// The latest 64 pages are kept whole.
const RECENT_PAGES: usize = 64;
/// When the outline has this many buckets, neighbours merge in pairs.
const MAX_BUCKETS: usize = 512;

/// One iteration's figures, in the user's units. NaN stands for unknown.
#[derive(Debug, Clone, Copy)]
pub struct Sample {
    pub iteration: u64,
    /// ‖r‖/‖b‖ in the chosen norm; ‖r‖/‖r₀‖ if b = 0.
    pub residual: f64,
    pub criterion: f64,
    /// ‖Δx‖ in the chosen norm.
    pub change: f64,
    /// ‖x − x*‖∞
    pub error: f64,
    /// This residual over the one before.
    pub rate: f64,
    /// Solver time so far, set-up included.
    pub seconds: f64,
    pub x: [f64; SHOWN_UNKNOWNS],
}

impl Sample {
    pub const CSV_HEADER: &str =
        "method,iteration,relative_residual,criterion_value,change,error,seconds";

    pub fn write_csv(&self, method: &str, out: &mut dyn Write) -> io::Result<()> {
        self.write_csv_with(method, &[], out)
    }

    /// Writes the same row with `x` in further columns.
    pub(crate) fn write_csv_with(
        &self,
        method: &str,
        x: &[f64],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let figures = [
            self.iteration as f64,
            self.residual,
            self.criterion,
            self.change,
            self.error,
            self.seconds,
        ];
        write_row(method, &[&figures, x].concat(), out)
    }
}

impl Default for Sample {
    fn default() -> Self {
        Self {
            iteration: 0,
            residual: f64::NAN,
            criterion: f64::NAN,
            change: f64::NAN,
            error: f64::NAN,
            rate: f64::NAN,
            seconds: 0.0,
            x: [f64::NAN; SHOWN_UNKNOWNS],
        }
    }
}

/// The lowest and highest residual of a span of iterations, so that thinning hides no spike.
#[derive(Debug, Clone, Copy)]
struct Bucket {
    lowest: Sample,
    highest: Sample,
}

impl Bucket {
    fn absorb(&mut self, sample: &Sample) {
        if sample.residual < self.lowest.residual {
            self.lowest = *sample;
        }
        if sample.residual > self.highest.residual {
            self.highest = *sample;
        }
    }
}

/// Every recent iteration, and an outline of all of them. A clone shares the pages, so it is cheap to send.
#[derive(Debug, Clone, Default)]
pub struct History {
    first: Option<Sample>,
    pages: VecDeque<Arc<Vec<Sample>>>,
    buckets: Arc<Vec<Bucket>>,
    /// Each bucket spans 2 to this power iterations.
    doublings: u32,
}

impl History {
    /// Samples must come in order, from iteration 0. Some of PETSc's solvers skip a few.
    pub fn push(&mut self, sample: Sample) {
        self.first.get_or_insert(sample);
        match self.pages.back_mut().filter(|page| page.len() < PAGE_ROWS) {
            Some(page) => Arc::make_mut(page).push(sample),
            None => self.pages.push_back(Arc::new(vec![sample])),
        }
        if self.pages.len() > RECENT_PAGES {
            self.pages.pop_front();
        }
        let buckets = Arc::make_mut(&mut self.buckets);
        if (sample.iteration >> self.doublings) as usize >= MAX_BUCKETS {
            let merge = |&[mut early, late]: &[Bucket; 2]| {
                early.absorb(&late.lowest);
                early.absorb(&late.highest);
                early
            };
            *buckets = buckets.as_chunks().0.iter().map(merge).collect();
            self.doublings += 1;
        }
        match buckets.get_mut((sample.iteration >> self.doublings) as usize) {
            Some(bucket) => bucket.absorb(&sample),
            None => buckets.push(Bucket {
                lowest: sample,
                highest: sample,
            }),
        }
    }

    /// Changes the latest sample, for what is learnt only once a run is over.
    pub fn amend_last(&mut self, amend: impl FnOnce(&mut Sample)) {
        if let Some(page) = self.pages.back_mut()
            && let Some(last) = Arc::make_mut(page).last_mut()
        {
            amend(last);
        }
    }

    pub fn last(&self) -> Option<&Sample> {
        self.pages.back()?.last()
    }

    /// Whether some iterations are no longer kept.
    pub fn is_thinned(&self) -> bool {
        self.pages.front().is_some_and(|page| page[0].iteration > 0)
    }

    /// The first and last sample and each bucket's extremes, in order.
    pub fn outline(&self) -> Vec<&Sample> {
        let extremes = self
            .buckets
            .iter()
            .flat_map(|bucket| [&bucket.lowest, &bucket.highest]);
        let mut samples: Vec<&Sample> = self
            .first
            .iter()
            .chain(extremes)
            .chain(self.last())
            .collect();
        samples.sort_by_key(|sample| sample.iteration);
        samples.dedup_by_key(|sample| sample.iteration);
        samples
    }

    /// Everything kept, in order: the outline of the distant past, then every recent iteration.
    pub fn rows(&self) -> Vec<&Sample> {
        let recent_from = self.pages.front().map_or(0, |page| page[0].iteration);
        let mut rows = self.outline();
        rows.retain(|sample| sample.iteration < recent_from);
        rows.extend(self.pages.iter().flat_map(|page| page.iter()));
        rows
    }
}

#[cfg(test)]
mod tests;
