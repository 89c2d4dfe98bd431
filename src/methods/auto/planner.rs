//! The candidates for each kind of matrix, ranked by the work that cheap evidence leads one to expect.

use super::attempt::{Attempt, Outlook, rank};
use super::signs;
use super::work::{self, Passes};
use crate::linalg::levels::Levels;
use crate::linalg::nodes::Nodes;
use crate::linalg::{Grid, Matrix};
use crate::methods::saddle::Saddle;

/// Up to this size even dense factors take only some hundredths of a second.
pub const ALWAYS_FACTORISED: usize = 1000;
/// Nobody waits for this much work, so a factorisation within it is made without looking further.
const UNNOTICED_WORK: f64 = 1.5e7;
/// An iteration may disappoint where a factorisation cannot, so its expected work counts this many times.
const RISK: f64 = 1.3;

// The iterations to expect of a one-level method, for each level of the graph.
const INCOMPLETE_PER_LEVEL: f64 = 1.1;
const INDEFINITE_PER_LEVEL: f64 = 30.0;
/// Bending makes a problem with several unknowns a node this many times slower for every method.
const VECTOR_SLOWDOWN: f64 = 4.0;
// The iterations to expect of a multilevel method, at any size.
const GEOMETRIC_ITERATIONS: f64 = 8.0;
const CLASSICAL_ITERATIONS: f64 = 12.0;
const AGGREGATION_ITERATIONS: f64 = 20.0;
const NONSYMMETRIC_ITERATIONS: f64 = 25.0;
const SCHUR_ITERATIONS: f64 = 45.0;
/// A residual may rise at first, so the rate is judged only after this share of the expected iterations.
const GRACE_SHARE: f64 = 0.7;
/// An attempt is given up after this many times the expected iterations, even if the next one costs far more.
const PATIENCE_FACTOR: f64 = 100.0;

/// A trial is judged after this many iterations.
const TRIAL_ITERATIONS: u64 = 4;
/// It is made only if losing it would add at most this share to the work,
const TRIAL_SHARE: f64 = 0.15;
/// or this many passes over A.
const LEAST_TRIAL_PASSES: f64 = 8.0;
/// A diagonal preconditioner is the best only on a system that it solves within this many iterations.
const DIAGONAL_PATIENCE: u64 = 70;

/// GMRES stores a vector for each step of a cycle.
const LONGEST_RESTART: usize = 300;
const SMALL_GMRES_PATIENCE: u64 = 1000;

const CG_IC0: &str = "cg:precond=ic0,shift=auto";
const BICGSTAB_ILU0: &str = "bicgstab:precond=ilu0";
const WON_TRIAL: &str = "a short trial showed it to converge quickly here";

pub struct Plan {
    /// Cheap methods that are not expected to win, but get a few iterations in case the system is easy.
    pub trials: Vec<Attempt>,
    /// The likeliest to be quickest first. Each is made only if those before it fail or prove too slow.
    pub attempts: Vec<Attempt>,
    /// Whether factors would cost too little to notice.
    pub factors_are_free: bool,
}

impl Plan {
    /// `nodes` are those that the user gave, if any.
    pub fn new(
        a: &Matrix,
        b: &[f64],
        grid: &dyn Fn() -> Option<Grid>,
        nodes: Option<&Nodes>,
    ) -> Self {
        let structure = a.structure();
        let may_be_definite = structure.symmetric && structure.diagonal_sign.is_some();
        let floats = may_be_definite && signs::floats_in_balance(a, b);
        let is_tridiagonal = !floats && signs::is_tridiagonal_and_dominant(a);

        let mut planner = Planner::new(a, nodes, is_tridiagonal);
        if is_tridiagonal {
            planner.add(Attempt::plain(
                "tdma",
                "A is tridiagonal and diagonally dominant",
            ));
        }
        if floats {
            planner.iterate_on_floating();
        } else if !planner.plan.factors_are_free {
            planner.iterate(grid);
        }
        planner.factorise(floats);
        planner.add_last_resort();

        let mut plan = planner.plan;
        if !is_tridiagonal {
            rank(&mut plan.attempts);
        }
        let best = plan.attempts[0].clone();
        let allowance = (TRIAL_SHARE * best.work()).max(LEAST_TRIAL_PASSES * work::of_pass(a));
        plan.trials
            .retain(|trial| trial.spec != best.spec && trial.work() <= allowance);
        plan
    }
}

struct Planner<'a> {
    a: &'a Matrix,
    nodes: Option<&'a Nodes>,
    levels: Levels,
    direct_work: f64,
    /// Whether A is symmetric, with nothing to suggest that it is indefinite.
    seems_definite: bool,
    plan: Plan,
}

impl<'a> Planner<'a> {
    fn new(a: &'a Matrix, nodes: Option<&'a Nodes>, is_tridiagonal: bool) -> Self {
        let levels = if is_tridiagonal {
            Levels::of_chain(a.n())
        } else {
            a.levels()
        };
        let direct_work = work::guessed_of_factors(a, levels);
        let factors_are_free =
            is_tridiagonal || a.n() <= ALWAYS_FACTORISED || direct_work <= UNNOTICED_WORK;
        let structure = a.structure();
        // On a small matrix a failed Cholesky costs nothing, and is the surer test.
        let is_small = a.n() <= ALWAYS_FACTORISED;
        let seems_definite = structure.symmetric
            && structure
                .diagonal_sign
                .is_some_and(|sign| is_small || !signs::seems_shifted_past_zero(a, sign));
        Self {
            a,
            nodes,
            levels,
            direct_work,
            seems_definite,
            plan: Plan {
                trials: Vec::new(),
                attempts: Vec::new(),
                factors_are_free,
            },
        }
    }

    fn add(&mut self, attempt: Attempt) {
        self.plan.attempts.push(attempt);
    }

    /// Adds the iterative methods that suit this kind of matrix.
    fn iterate(&mut self, grid: &dyn Fn() -> Option<Grid>) {
        let structure = self.a.structure();
        if self.seems_definite {
            self.iterate_on_definite(grid().is_some_and(|grid| grid.axes().count() > 1));
        } else if Saddle::of(self.a).is_some() {
            let reason = "A is a saddle point, and its factors are expected to cost more";
            self.expect(
                "gmres:precond=schur,restart=100",
                work::GMRES_SCHUR,
                SCHUR_ITERATIONS,
                reason,
            );
        } else if structure.symmetric {
            let reason =
                "A is symmetric but seems indefinite, and its factors are expected to cost more";
            let iterations = INDEFINITE_PER_LEVEL * self.levels.depth as f64;
            self.expect("minres", work::CG_JACOBI, iterations, reason);
        } else if structure.zero_diagonals == 0 {
            self.iterate_on_nonsymmetric();
        }
    }

    fn iterate_on_definite(&mut self, is_on_grid: bool) {
        self.try_first("cg:precond=jacobi", work::CG_JACOBI, DIAGONAL_PATIENCE);
        self.try_first(CG_IC0, work::CG_IC0, u64::MAX);
        if is_on_grid {
            let reason = "A is large, symmetric, and lies on a grid";
            self.expect(
                "cg:precond=multigrid",
                work::CG_MULTIGRID,
                GEOMETRIC_ITERATIONS,
                reason,
            );
        }
        let has_vectors = match self.nodes {
            Some(nodes) => nodes.components() > 1,
            None => !is_on_grid && Nodes::detect(self.a).is_some(),
        };
        let slowdown = if has_vectors { VECTOR_SLOWDOWN } else { 1.0 };
        let reason = "A is symmetric, and incomplete factors promise the least work";
        self.expect(
            CG_IC0,
            work::CG_IC0,
            slowdown * self.incomplete_iterations(),
            reason,
        );

        let reason = "A is large and symmetric, and its factors are expected to cost more";
        if has_vectors || (self.levels.is_solid && !is_on_grid) {
            self.expect(
                "cg:precond=aggregation",
                work::CG_AGGREGATION,
                slowdown * AGGREGATION_ITERATIONS,
                reason,
            );
        } else {
            self.expect("cg:precond=amg", work::CG_AMG, CLASSICAL_ITERATIONS, reason);
        }
    }

    fn iterate_on_floating(&mut self) {
        if self.plan.factors_are_free {
            let reason = "it copes with rows that sum to zero";
            self.expect("cg:precond=amg", work::CG_AMG, CLASSICAL_ITERATIONS, reason);
        } else {
            self.iterate_on_definite(false);
        }
    }

    fn iterate_on_nonsymmetric(&mut self) {
        self.try_first(BICGSTAB_ILU0, work::BICGSTAB_ILU0, u64::MAX);
        let reason = "A is not symmetric, and its factors are expected to cost more";
        self.expect(
            BICGSTAB_ILU0,
            work::BICGSTAB_ILU0,
            self.incomplete_iterations(),
            reason,
        );
        self.expect(
            "bicgstab:precond=amg",
            work::BICGSTAB_AMG,
            NONSYMMETRIC_ITERATIONS,
            reason,
        );
    }

    fn incomplete_iterations(&self) -> f64 {
        INCOMPLETE_PER_LEVEL * self.levels.depth as f64
    }

    /// Adds an attempt that should take about so many iterations.
    fn expect(&mut self, spec: &str, passes: Passes, iterations: f64, reason: &'static str) {
        let pass = work::of_pass(self.a);
        self.add(Attempt {
            patience: (PATIENCE_FACTOR * iterations) as u64,
            outlook: Outlook::Iterative {
                work: RISK * pass * (passes.set_up + iterations * passes.step),
                step_work: pass * passes.step,
                grace: TRIAL_ITERATIONS.max((GRACE_SHARE * iterations) as u64),
            },
            ..Attempt::plain(spec, reason)
        });
    }

    /// Adds a trial. Its work is what is lost if it is dropped at the first judgement.
    fn try_first(&mut self, spec: &str, passes: Passes, patience: u64) {
        let pass = work::of_pass(self.a);
        self.plan.trials.push(Attempt {
            patience,
            outlook: Outlook::Iterative {
                work: pass * (passes.set_up + TRIAL_ITERATIONS as f64 * passes.step),
                step_work: pass * passes.step,
                grace: TRIAL_ITERATIONS,
            },
            ..Attempt::plain(spec, WON_TRIAL)
        });
    }

    /// Adds the factorisations, from the most particular to the most general.
    fn factorise(&mut self, floats: bool) {
        let is_free = self.plan.factors_are_free;
        // An iteration takes a floating system as it stands, whereas factors need an unknown pinned.
        let outlook = if floats && is_free {
            Outlook::LastResort
        } else {
            Outlook::Direct {
                work: self.direct_work,
                is_confirmed: is_free,
            }
        };
        let mut methods = Vec::new();
        if self.seems_definite {
            methods.push((
                "cholesky",
                "A is symmetric, probably definite, and its factors are affordable",
            ));
        }
        let is_symmetric = self.a.structure().symmetric;
        if is_symmetric && self.a.n() > ALWAYS_FACTORISED {
            methods.push((
                "ldl",
                "A is symmetric, perhaps indefinite, and its factors are affordable",
            ));
        }
        let reason_for_lu = if !methods.is_empty() {
            "pivoting copes with any regular matrix"
        } else if is_symmetric {
            "A is small, and not definite"
        } else {
            "A is not symmetric, and its factors are affordable"
        };
        methods.push(("lu", reason_for_lu));
        for (spec, reason) in methods {
            self.add(Attempt {
                outlook,
                ..Attempt::plain(spec, reason)
            });
        }
    }

    fn add_last_resort(&mut self) {
        if signs::is_cheap_to_factorise(self.a) {
            let spec = format!("gmres:restart={}", self.a.n().min(LONGEST_RESTART));
            return self.add(Attempt {
                patience: SMALL_GMRES_PATIENCE,
                ..Attempt::plain(&spec, "it has no pivots to go wrong")
            });
        }
        let structure = self.a.structure();
        let spec = if self.seems_definite {
            "cg:precond=jacobi"
        } else if structure.symmetric {
            "minres"
        } else if structure.zero_diagonals == 0 {
            "gmres:precond=ilut"
        } else {
            "gmres"
        };
        self.add(Attempt::plain(spec, "it needs little memory"));
    }
}
