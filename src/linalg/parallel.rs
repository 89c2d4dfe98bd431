//! Work on long vectors in cache-sized chunks, on several threads where that pays.

use std::ops::Range;

use rayon::prelude::*;

/// Rows in a chunk: a few vectors of this length stay in the first-level cache.
pub const CHUNK: usize = 1024;
/// Below this many rows, waking another thread costs more than it saves.
const PARALLEL_ROWS: usize = 100_000;
/// A thread takes about this many rows at a time, so that handing out the work costs little.
const ROWS_PER_TASK: usize = 16 * CHUNK;
/// This many entries of a matrix are as much work as one row of a few vectors.
const ENTRIES_PER_ROW: usize = 4;

/// Calls `work` on each chunk of `0..len` with that chunk of every output, and adds up what it returns.
///
/// The sums follow one fixed tree, so the result does not depend on the number of threads.
pub fn chunked<const OUTPUTS: usize, const SUMS: usize>(
    len: usize,
    outputs: [&mut [f64]; OUTPUTS],
    work: impl Fn(Range<usize>, [&mut [f64]; OUTPUTS]) -> [f64; SUMS] + Sync,
) -> [f64; SUMS] {
    chunked_over(len, 0, outputs, work)
}

/// Does the same for work that also reads this many `entries` of a matrix.
pub fn chunked_over<const OUTPUTS: usize, const SUMS: usize>(
    len: usize,
    entries: usize,
    outputs: [&mut [f64]; OUTPUTS],
    work: impl Fn(Range<usize>, [&mut [f64]; OUTPUTS]) -> [f64; SUMS] + Sync,
) -> [f64; SUMS] {
    let weight = len.max(entries / ENTRIES_PER_ROW);
    let rows_per_task = if is_worth_threads(weight) {
        len.div_ceil(weight / ROWS_PER_TASK)
    } else {
        len
    };
    split(0..len, outputs, &work, rows_per_task)
}

/// Gives each thread one stretch of `0..len`, if work on this many `entries` is worth that. The results are in order.
pub fn by_stretches<T: Send>(
    len: usize,
    entries: usize,
    work: impl Fn(Range<usize>) -> T + Sync,
) -> Vec<T> {
    if !is_worth_threads(entries) {
        return vec![work(0..len)];
    }
    let threads = rayon::current_num_threads();
    let stretch = |k: usize| work(k * len / threads..(k + 1) * len / threads);
    (0..threads).into_par_iter().map(stretch).collect()
}

/// Whether work on this many rows is worth sharing, and there is a thread to share it with.
pub fn is_worth_threads(len: usize) -> bool {
    len >= PARALLEL_ROWS && rayon::current_num_threads() > 1
}

/// Calls `work` with the number and contents of each independent block of `size` values.
pub fn blocks(values: &mut [f64], size: usize, work: impl Fn(usize, &mut [f64]) + Sync) {
    let work = |(number, block): (usize, &mut [f64])| work(number, block);
    if is_worth_threads(values.len()) {
        values
            .par_chunks_mut(size)
            .with_min_len(ROWS_PER_TASK.div_ceil(size))
            .enumerate()
            .for_each(work);
    } else {
        values.chunks_mut(size).enumerate().for_each(work);
    }
}

/// Runs several kernels on vectors of `len` from inside the thread pool, which saves waking it for each.
pub fn in_thread_pool<T: Send>(len: usize, work: impl FnOnce() -> T + Send) -> T {
    if is_worth_threads(len) {
        rayon::scope(|_| work())
    } else {
        work()
    }
}

type Work<'a, const OUTPUTS: usize, const SUMS: usize> =
    dyn Fn(Range<usize>, [&mut [f64]; OUTPUTS]) -> [f64; SUMS] + Sync + 'a;

/// Halves `rows` at the edge of a chunk until one chunk is left, and adds the sums of the halves.
fn split<const OUTPUTS: usize, const SUMS: usize>(
    rows: Range<usize>,
    outputs: [&mut [f64]; OUTPUTS],
    work: &Work<OUTPUTS, SUMS>,
    rows_per_task: usize,
) -> [f64; SUMS] {
    if rows.len() <= CHUNK {
        return work(rows, outputs);
    }
    let half = rows.len().div_ceil(2 * CHUNK) * CHUNK;
    let middle = rows.start + half;
    // Two arrays cannot be mapped out of one, so the left halves are taken out first.
    let mut halves = outputs.map(|output| output.split_at_mut(half));
    let left_outputs = halves.each_mut().map(|(left, _)| std::mem::take(left));
    let right_outputs = halves.map(|(_, right)| right);
    let do_left = || split(rows.start..middle, left_outputs, work, rows_per_task);
    let do_right = || split(middle..rows.end, right_outputs, work, rows_per_task);
    let (left_sums, right_sums) = if rows.len() > rows_per_task {
        rayon::join(do_left, do_right)
    } else {
        (do_left(), do_right())
    };
    std::array::from_fn(|at| left_sums[at] + right_sums[at])
}
