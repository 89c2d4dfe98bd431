//! Iterations, time and operations against the size of an example.

use std::time::Duration;

use crate::dispatch::Run;
use crate::error::{Result, bail};
use crate::factor::affordable::operations_if_sparse;
use crate::gallery::{EXAMPLES, ExampleSpec};
use crate::linalg::Cancel;
use crate::methods::{self, Family, Fill, MethodSpec};
use crate::run::{Detail, Outcome, Stopping};
use crate::status::Status;
use crate::system::System;

/// With less variation than this in log n, the sizes are all the same and there is no slope.
const MIN_SPREAD: f64 = 1e-12;

/// A way to measure what a run cost.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Metric {
    Iterations,
    Seconds,
    Operations,
}

#[derive(Debug, Clone, Copy)]
pub struct Cost {
    pub iterations: u64,
    /// Set-up included.
    pub seconds: f64,
    /// The arithmetic operations, which only direct methods count.
    pub operations: Option<f64>,
    /// Whether `operations` is only an upper bound.
    pub is_bound: bool,
}

/// One method at one size.
#[derive(Debug, Clone, Copy)]
pub struct ScalePoint {
    /// The value of the example's size parameter.
    pub size: usize,
    pub n: usize,
    pub nnz: usize,
    pub status: Status,
    /// `None` if the run was skipped, because a smaller one had run out of time.
    pub cost: Option<Cost>,
}

impl ScalePoint {
    /// Runs a method on the system of this size.
    pub fn measure(
        system: &System,
        size: usize,
        spec: &MethodSpec,
        stopping: Stopping,
        budget: Duration,
        cancel: &Cancel,
    ) -> Self {
        let outcome = run_within(budget, system, spec, stopping, cancel);
        let notes = &outcome.notes;
        // The sparse factorisations store a tiny matrix densely, which would put a step into the curve.
        let alike_at_every_size = |counted: f64| match spec.merits().cost {
            methods::Cost::Factors(fill @ (Fill::OneTriangle | Fill::TwoTriangles)) => {
                operations_if_sparse(&system.a, fill == Fill::TwoTriangles, cancel)
                    .unwrap_or(counted)
            }
            _ => counted,
        };
        let cost = Cost {
            iterations: outcome.iterations,
            seconds: outcome.setup_seconds + outcome.solve_seconds,
            operations: notes
                .operations
                .filter(|_| spec.family() == Family::Direct)
                .map(alike_at_every_size),
            is_bound: notes.costs_are_bounds,
        };
        Self {
            status: outcome.status,
            cost: Some(cost),
            ..Self::skipped(system, size)
        }
    }

    fn skipped(system: &System, size: usize) -> Self {
        Self {
            size,
            n: system.n(),
            nnz: system.a.nnz(),
            status: Status::Cancelled,
            cost: None,
        }
    }

    pub fn is_out_of_time(&self) -> bool {
        self.status == Status::Cancelled
    }
}

/// One method at each size.
#[derive(Debug, Clone)]
pub struct Series {
    pub spec: MethodSpec,
    pub points: Vec<ScalePoint>,
}

impl Series {
    /// Returns (n, cost) of each run that succeeded, leaving out a cost of 0, which has no logarithm.
    pub fn against_n(&self, metric: Metric) -> Vec<(f64, f64)> {
        let mut curve = Vec::new();
        for point in &self.points {
            let Some(cost) = point.cost else { continue };
            let value = match metric {
                Metric::Iterations => cost.iterations as f64,
                Metric::Seconds => cost.seconds,
                Metric::Operations => cost.operations.unwrap_or(0.0),
            };
            if point.status.is_success() && value > 0.0 {
                curve.push((point.n as f64, value));
            }
        }
        curve
    }

    /// Returns the p for which cost ∝ nᵖ fits best, by least squares on log-log axes.
    pub fn fitted_exponent(&self, metric: Metric) -> Option<f64> {
        let curve = self.against_n(metric);
        let &(_, first_cost) = curve.first()?;
        let mean_log_n = curve.iter().map(|(n, _)| n.ln()).sum::<f64>() / curve.len() as f64;
        let mut spread = 0.0;
        let mut covariance = 0.0;
        for (n, cost) in curve {
            let offset = n.ln() - mean_log_n;
            spread += offset.powi(2);
            // Measuring from the first cost, not the mean, gives a constant cost a slope of exactly 0.
            covariance += offset * (cost.ln() - first_cost.ln());
        }
        (spread > MIN_SPREAD).then(|| covariance / spread)
    }

    pub fn counts_are_bounds(&self) -> bool {
        let mut costs = self.points.iter().filter_map(|point| point.cost);
        costs.any(|cost| cost.is_bound)
    }

    fn ran_out_of_time_by(&self, size: usize) -> bool {
        self.points
            .iter()
            .any(|point| point.is_out_of_time() && point.size <= size)
    }
}

#[derive(Debug, Clone)]
pub struct ScaleStudy {
    example: ExampleSpec,
    pub methods: Vec<MethodSpec>,
    pub stopping: Stopping,
    /// The time that one method may take at one size.
    pub budget: Duration,
}

impl ScaleStudy {
    pub fn new(
        example: Option<ExampleSpec>,
        methods: Vec<MethodSpec>,
        stopping: Stopping,
        budget: Duration,
    ) -> Result<Self> {
        let Some(example) = example.filter(|example| example.entry.ladder().is_some()) else {
            let names: Vec<&str> = EXAMPLES
                .iter()
                .filter(|entry| entry.ladder().is_some())
                .map(|entry| entry.name)
                .collect();
            bail!(
                "scaling needs an example that comes in many sizes: {}",
                names.join(", ")
            );
        };
        Ok(Self {
            example,
            methods,
            stopping,
            budget,
        })
    }

    /// Returns `count` growing sizes that suit the example.
    pub fn ladder(&self, count: usize) -> Vec<usize> {
        self.example
            .entry
            .ladder()
            .map_or_else(Vec::new, |ladder| ladder.sizes(count))
    }

    /// Runs every method at each size in turn, and calls `report` after each run.
    pub fn run(
        &self,
        sizes: &[usize],
        cancel: &Cancel,
        report: &dyn Fn(&[Series]),
    ) -> Result<Vec<Series>> {
        let mut results = Vec::new();
        for spec in &self.methods {
            results.push(Series {
                spec: spec.clone(),
                points: Vec::new(),
            });
        }
        for &size in sizes {
            if cancel.is_cancelled() {
                break;
            }
            let system = self.example.with_size(size)?.build()?;
            for index in 0..results.len() {
                let point = self.next_point(&results[index], &system, size, cancel);
                results[index].points.push(point);
                report(&results);
            }
        }
        Ok(results)
    }

    fn next_point(
        &self,
        series: &Series,
        system: &System,
        size: usize,
        cancel: &Cancel,
    ) -> ScalePoint {
        if series.ran_out_of_time_by(size) {
            return ScalePoint::skipped(system, size);
        }
        ScalePoint::measure(
            system,
            size,
            &series.spec,
            self.stopping,
            self.budget,
            cancel,
        )
    }
}

fn run_within(
    budget: Duration,
    system: &System,
    spec: &MethodSpec,
    stopping: Stopping,
    cancel: &Cancel,
) -> Outcome {
    if spec.family() != Family::External {
        return Run::new(
            system,
            spec,
            stopping,
            Detail::Verdict,
            &cancel.within(budget),
        )
        .finish();
    }
    // The time in a queue and that of starting MPI are not the method's, so PETSc's own clock counts.
    let mut run = Run::new(system, spec, stopping, Detail::Verdict, cancel);
    while run.step() {
        if run.latest().seconds > budget.as_secs_f64() {
            run.abandon();
        }
    }
    run.finish()
}
