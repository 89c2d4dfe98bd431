//! A = D + L + U = M − N, and the iteration x ← Gx + c that follows from it.

use std::cmp::Ordering;

use crate::error::Result;
use crate::working::direct::inverse;
use crate::working::document::{Rows, Step, Working};
use crate::working::exercise::{Assignment, Exercise};
use crate::working::iterative::{Pass, Relaxation, Scheme};
use crate::working::limits::Limits;
use crate::working::math::Math;
use crate::working::number::Number;
use crate::working::products::{difference, matrix_product, matrix_times_vector};

/// The powers of G go up to the number of iterations, but no higher than this.
const HIGHEST_POWER: usize = 10;

/// The keys in JSON of M, N, G and c.
type Keys = [&'static str; 4];
const OWN_KEYS: Keys = ["M", "N", "G", "c"];
const JACOBI_KEYS: Keys = ["M_jacobi", "N_jacobi", "G_jacobi", "c_jacobi"];
const GAUSS_SEIDEL_KEYS: Keys = [
    "M_gauss_seidel",
    "N_gauss_seidel",
    "G_gauss_seidel",
    "c_gauss_seidel",
];

struct Splitter<'a> {
    exercise: &'a Exercise,
    limits: &'a Limits,
    highest_power: usize,
    working: &'a mut Working,
}

pub fn append(
    exercise: &Exercise,
    assignment: &Assignment,
    limits: &Limits,
    working: &mut Working,
) -> Result<()> {
    working.steps.push(parts_step(exercise));
    if let Some(row) = (0..exercise.equations()).find(|&i| exercise.a[i][i].is_zero()) {
        let text = format!(
            "D is zero in row {}, so it has no inverse, and there is no iteration matrix.",
            row + 1
        );
        working
            .steps
            .push(Step::saying(Math::prose(text)).failing());
        return Ok(());
    }
    let mut splitter = Splitter {
        exercise,
        limits,
        highest_power: assignment.iterations.min(HIGHEST_POWER),
        working,
    };
    if let Some(relaxation) = Relaxation::of(exercise, assignment) {
        return splitter.split(&relaxation, OWN_KEYS);
    }
    for (scheme, keys) in [
        (Scheme::Jacobi, JACOBI_KEYS),
        (Scheme::Sor, GAUSS_SEIDEL_KEYS),
    ] {
        let omega = exercise.number(1.0);
        splitter.split(
            &Relaxation {
                scheme,
                omega,
                colours: None,
            },
            keys,
        )?;
    }
    Ok(())
}

fn letter(letter: &'static str) -> Math {
    Math::new().symbol(letter)
}

fn inverse_of(letter: &'static str) -> Math {
    Math::new().scripted(letter, "", "-1")
}

fn from_entries(n: usize, entry: impl Fn(usize, usize) -> Number) -> Rows {
    let row = |i| (0..n).map(|j| entry(i, j)).collect();
    (0..n).map(row).collect()
}

/// Keeps the entries of A whose column compares with their row in this way.
fn part(exercise: &Exercise, side: Ordering) -> Rows {
    from_entries(exercise.equations(), |i, j| {
        if j.cmp(&i) == side {
            exercise.a[i][j].clone()
        } else {
            exercise.number(0.0)
        }
    })
}

fn parts_step(exercise: &Exercise) -> Step {
    let text = "Write A = D + L + U: the diagonal, the part below it and the part above it.";
    let mut step = Step::saying(Math::prose(text));
    for (name, side) in [
        ("D", Ordering::Equal),
        ("L", Ordering::Less),
        ("U", Ordering::Greater),
    ] {
        step = step.showing(letter(name).sign("=").matrix(&part(exercise, side)));
    }
    step
}

fn formula_of_m(relaxation: &Relaxation) -> Math {
    let mut diagonal = letter("D");
    if relaxation.is_weighted() {
        diagonal = Math::new().fraction(diagonal, letter("ω"));
    }
    let with = |triangle| diagonal.clone().sign("+").symbol(triangle);
    match relaxation.scheme {
        Scheme::Jacobi => diagonal,
        Scheme::Sor if relaxation.colours.is_some() => {
            diagonal.sign("+").words("the entries of earlier colours")
        }
        Scheme::Sor => with("L"),
        Scheme::Ssor => {
            let mut factor = Math::new();
            if relaxation.is_weighted() {
                factor = factor.fraction(letter("ω"), Math::prose("2").sign("−").symbol("ω"));
            }
            let left = factor.parenthesised(with("L")).then(inverse_of("D"));
            left.parenthesised(with("U"))
        }
    }
}

/// Returns `None` if ω is 0, or 2 in SSOR, as it may be once it is rounded.
fn m_of(exercise: &Exercise, relaxation: &Relaxation) -> Option<Rows> {
    let omega = &relaxation.omega;
    let complement = &exercise.number(2.0) - omega;
    if omega.is_zero() || (relaxation.scheme == Scheme::Ssor && complement.is_zero()) {
        return None;
    }
    let with_diagonal = |side| {
        let mut rows = part(exercise, side);
        for (i, row) in rows.iter_mut().enumerate() {
            row[i] = &exercise.a[i][i] / omega;
        }
        rows
    };
    Some(match relaxation.scheme {
        Scheme::Jacobi => with_diagonal(Ordering::Equal),
        Scheme::Sor => from_entries(exercise.equations(), |i, j| match &exercise.a[i][j] {
            entry if i == j => entry / omega,
            entry if relaxation.uses_new(Pass::Forward, i, j) => entry.clone(),
            _ => exercise.number(0.0),
        }),
        Scheme::Ssor => {
            let n = exercise.equations();
            let upper = with_diagonal(Ordering::Greater);
            let divided = from_entries(n, |i, j| &upper[i][j] / &exercise.a[i][i]);
            let product = matrix_product(&with_diagonal(Ordering::Less), &divided);
            let factor = omega / &complement;
            from_entries(n, |i, j| &factor * &product[i][j])
        }
    })
}

impl Splitter<'_> {
    fn split(&mut self, relaxation: &Relaxation, keys: Keys) -> Result<()> {
        let Exercise { a, b, .. } = self.exercise;
        let section = format!("The iteration matrix: {}", relaxation.name());
        let m = m_of(self.exercise, relaxation);
        self.limits.check(m.iter().flatten().flatten())?;
        let m_inverse = match &m {
            Some(m) => inverse(m, m, self.limits, &mut Vec::new())?,
            None => None,
        };
        let (Some(m), Some(m_inverse)) = (m, m_inverse) else {
            let text = Math::prose("In this arithmetic there is no M with an inverse.");
            self.working
                .steps
                .push(Step::saying(text).beginning(&section).failing());
            return Ok(());
        };
        let n: Rows = m.iter().zip(a).map(|(m, a)| difference(m, a)).collect();
        let g = matrix_product(&m_inverse, &n);
        let c = matrix_times_vector(&m_inverse, b);
        self.limits.check(g.iter().flatten().chain(&c))?;

        self.working
            .steps
            .push(m_and_n_step(relaxation, &m, &n).beginning(&section));
        self.working.steps.push(g_and_c_step(&m_inverse, &g, &c));
        self.record_powers(&g)?;
        self.working.steps.extend(relaxation.verdict(self.exercise));

        let [m_key, n_key, g_key, c_key] = keys;
        let result = &mut self.working.result;
        result.matrices.extend([(m_key, m), (n_key, n), (g_key, g)]);
        result.vectors.push((c_key, c));
        Ok(())
    }

    fn record_powers(&mut self, g: &Rows) -> Result<()> {
        let text = "After k sweeps, the first error has been multiplied by the kth power of G.";
        let mut step = Step::saying(Math::prose(text));
        let mut power = g.clone();
        for k in 2..=self.highest_power {
            if power.iter().flatten().all(Number::is_zero) {
                break;
            }
            power = matrix_product(&power, g);
            self.limits.check(power.iter().flatten())?;
            step = step.showing(Math::new().scripted("G", "", k).sign("=").matrix(&power));
        }
        if !step.blocks.is_empty() {
            self.working.steps.push(step);
        }
        Ok(())
    }
}

fn m_and_n_step(relaxation: &Relaxation, m: &Rows, n: &Rows) -> Step {
    let mut text = Math::prose("Split A = M − N");
    if relaxation.is_weighted() {
        text = text.words(", with ").symbol("ω").giving(&relaxation.omega);
    }
    let m_formula = letter("M").sign("=").then(formula_of_m(relaxation));
    let n_formula = letter("N").sign("=").symbol("M").sign("−").symbol("A");
    Step::saying(text.words("."))
        .showing(m_formula.sign("=").matrix(m))
        .showing(n_formula.sign("=").matrix(n))
}

fn g_and_c_step(m_inverse: &Rows, g: &Rows, c: &[Number]) -> Step {
    let text = Math::prose("A sweep is then ")
        .scripted("x", "", "(k+1)")
        .sign("=")
        .symbol("G")
        .scripted("x", "", "(k)")
        .sign("+")
        .symbol("c")
        .words(".");
    let g_formula = letter("G").sign("=").then(inverse_of("M")).symbol("N");
    let c_formula = letter("c").sign("=").then(inverse_of("M")).symbol("b");
    Step::saying(text)
        .showing(inverse_of("M").sign("=").matrix(m_inverse))
        .showing(g_formula.sign("=").matrix(g))
        .showing(c_formula.sign("=").column(c))
}
