//! Iterations and time against the size of an example.

use std::time::Duration;

use crate::error::{Result, bail};
use crate::gallery::{EXAMPLES, ExampleSpec};
use crate::linalg::Cancel;
use crate::methods::{MethodSpec, Status};
use crate::run::{Detail, Run, Stopping};

/// The parameters that set an example's size.
const SIZE_KEYS: [&str; 4] = ["n", "m", "nx", "ny"];

#[derive(Debug, Clone, Copy)]
pub struct Point {
    pub size: usize,
    pub n: usize,
    pub nnz: usize,
    /// `Cancelled` means out of time.
    pub status: Status,
    /// Iterations and seconds; nothing if the run was skipped, because a smaller one had run out of time.
    pub cost: Option<(u64, f64)>,
}

#[derive(Debug, Clone)]
pub struct Series {
    pub spec: MethodSpec,
    pub points: Vec<Point>,
}

impl Series {
    /// n against iterations (`which` 0) or seconds (1), for the runs that succeeded.
    pub fn curve(&self, which: usize) -> Vec<(f64, f64)> {
        let solved = self.points.iter().filter(|point| point.status.is_success());
        let pairs = solved.filter_map(|point| {
            point
                .cost
                .map(|cost| (point.n as f64, [cost.0 as f64, cost.1][which]))
        });
        pairs.filter(|pair| pair.1 > 0.0).collect()
    }

    /// The least-squares slope of that curve on log-log axes.
    pub fn exponent(&self, which: usize) -> Option<f64> {
        let logs: Vec<(f64, f64)> = self
            .curve(which)
            .iter()
            .map(|&(n, cost)| (n.ln(), cost.ln()))
            .collect();
        let mean = logs.iter().map(|log| log.0).sum::<f64>() / logs.len() as f64;
        let spread: f64 = logs.iter().map(|log| (log.0 - mean).powi(2)).sum();
        let base = logs.first()?.1;
        (spread > 1e-12).then(|| {
            logs.iter()
                .map(|log| (log.0 - mean) * (log.1 - base))
                .sum::<f64>()
                / spread
                + 0.0
        })
    }
}

#[derive(Debug, Clone)]
pub struct Scaling {
    example: ExampleSpec,
    pub methods: Vec<MethodSpec>,
    pub stopping: Stopping,
    /// The time that one method may take at one size.
    pub budget: Duration,
}

impl Scaling {
    pub fn new(
        example: Option<ExampleSpec>,
        methods: Vec<MethodSpec>,
        stopping: Stopping,
        budget: Duration,
    ) -> Result<Self> {
        let has_size = |params: &[crate::spec::Param]| {
            params.iter().any(|param| SIZE_KEYS.contains(&param.key))
        };
        let Some(example) = example.filter(|example| has_size(example.entry.params)) else {
            let names: Vec<&str> = EXAMPLES
                .iter()
                .filter(|entry| has_size(entry.params))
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

    /// A ladder of `count` sizes, on which n grows two- to fourfold a rung.
    pub fn ladder(&self, count: usize) -> Vec<usize> {
        let (first, growth): (f64, f64) = match self.example.name() {
            "hilbert" => (3.0, 1.4),
            "poisson3d" => (6.0, 1.5),
            "mesh" => (100.0, 4.0),
            _ => (10.0, 2.0),
        };
        (0..count)
            .map(|rung| (first * growth.powi(rung as i32)).round() as usize)
            .collect()
    }

    /// Goes up the sizes, and calls `report` after each run.
    pub fn run(
        &self,
        sizes: &[usize],
        cancel: &Cancel,
        report: &dyn Fn(&[Series]),
    ) -> Result<Vec<Series>> {
        let mut all: Vec<Series> = self
            .methods
            .iter()
            .map(|spec| Series {
                spec: spec.clone(),
                points: Vec::new(),
            })
            .collect();
        for &size in sizes.iter().take_while(|_| !cancel.is_cancelled()) {
            let mut keys = SIZE_KEYS
                .into_iter()
                .filter(|key| self.example.param(key).is_some());
            let system = keys
                .try_fold(self.example.clone(), |example, key| {
                    example.with(key, &size.to_string())
                })?
                .build()?;
            for at in 0..all.len() {
                let mut point = Point {
                    size,
                    n: system.n(),
                    nnz: system.a.nnz(),
                    status: Status::Cancelled,
                    cost: None,
                };
                if all[at]
                    .points
                    .iter()
                    .all(|earlier| earlier.status != Status::Cancelled || earlier.size > size)
                {
                    let outcome = Run::new(
                        &system,
                        &all[at].spec,
                        self.stopping,
                        Detail::Verdict,
                        &cancel.within(self.budget),
                    )
                    .finish();
                    (point.status, point.cost) = (
                        outcome.status,
                        Some((
                            outcome.iterations,
                            outcome.setup_seconds + outcome.solve_seconds,
                        )),
                    );
                }
                all[at].points.push(point);
                report(&all);
            }
        }
        Ok(all)
    }
}
