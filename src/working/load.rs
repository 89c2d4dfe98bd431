//! From a system and a method to an exercise and its assignment.

use super::arithmetic::Arithmetic;
use super::exercise::{Assignment, Exercise};
use super::limits::check_size;
use super::number::Number;
use crate::dispatch::Run;
use crate::error::Result;
use crate::linalg::Cancel;
use crate::linalg::rational::Rational;
use crate::load::Statement;
use crate::methods::MethodSpec;
use crate::run::{Detail, Stopping};
use crate::system::System;
use crate::text::rounded;

const DEFAULT_ITERATIONS: usize = 5;
/// An automatic ω is cut to this many digits, so that it can be copied and worked with by hand.
const DIGITS_OF_OMEGA: usize = 4;

impl Exercise {
    pub fn of(system: &System, arithmetic: Arithmetic) -> Result<Self> {
        Ok(Self::stated(
            &Statement::of(system, check_size)?,
            arithmetic,
        ))
    }

    pub fn stated(statement: &Statement, arithmetic: Arithmetic) -> Self {
        let numbers = |values: &Vec<f64>| -> Vec<Number> {
            values
                .iter()
                .map(|&value| Number::given(value, arithmetic))
                .collect()
        };
        let b = match exact_product(statement) {
            Some(b) if arithmetic != Arithmetic::Double => {
                b.iter().map(|entry| entry.converted(arithmetic)).collect()
            }
            _ => numbers(&statement.b),
        };
        Self {
            arithmetic,
            a: statement.a.iter().map(numbers).collect(),
            b,
            second_b: statement.second_b.as_ref().map(numbers),
            x0: numbers(&statement.x0),
            unknowns: statement.unknowns.clone(),
            grid: statement.system.as_ref().and_then(System::any_grid),
            conduction: statement.conduction.clone(),
            exact: (arithmetic != Arithmetic::Exact)
                .then(|| Box::new(Self::stated(statement, Arithmetic::Exact))),
        }
    }
}

/// Whether A and b hold only whole numbers, short decimals and simple fractions.
pub fn suits_fractions(statement: &Statement) -> bool {
    let b_suits = are_simple(&statement.b) || exact_product(statement).is_some();
    b_suits
        && statement
            .a
            .iter()
            .chain(&statement.second_b)
            .all(|row| are_simple(row))
}

fn are_simple(values: &[f64]) -> bool {
    values
        .iter()
        .all(|&value| Rational::recognise(value).is_some())
}

/// Returns A·x* in fractions where b was made so in doubles, in which 0.1 + 0.2 is not 0.3.
fn exact_product(statement: &Statement) -> Option<Vec<Number>> {
    let system = statement.system.as_ref()?;
    let solution = system.exact.as_ref()?;
    let is_product = system.b_is_assumed || system.a.times(solution) == statement.b;
    if !is_product || !are_simple(solution) {
        return None;
    }
    let exact = |value: f64| Number::given(value, Arithmetic::Exact);
    let product = |row: &Vec<f64>| {
        let terms = row.iter().zip(solution.iter());
        terms.fold(exact(0.0), |sum, (&a, &x)| &sum + &(&exact(a) * &exact(x)))
    };
    Some(statement.a.iter().map(product).collect())
}

impl Assignment {
    /// Asks for x alone, and takes ω for 1 unless the method gives it.
    pub fn plain(method: &MethodSpec) -> Self {
        Self {
            method: method.clone(),
            omega: method.relaxation_value().unwrap_or(1.0),
            iterations: DEFAULT_ITERATIONS,
            until: None,
            refinements: 0,
            extras: Vec::new(),
        }
    }

    /// The same, with an automatic ω chosen as a run on `system` would choose it.
    pub fn of(method: &MethodSpec, system: &System, cancel: &Cancel) -> Result<Self> {
        check_size(system.n(), system.n())?;
        let mut assignment = Self::plain(method);
        if assignment.has_automatic_omega() {
            let run = Run::new(system, method, Stopping::default(), Detail::Verdict, cancel);
            assignment.omega = rounded(run.notes().relaxation.unwrap_or(1.0), DIGITS_OF_OMEGA);
        }
        Ok(assignment)
    }

    pub fn has_automatic_omega(&self) -> bool {
        let method = &self.method;
        method.working().is_some()
            && method.relaxation().is_some()
            && method.relaxation_value().is_none()
    }
}
