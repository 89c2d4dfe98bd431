//! The eigenvalues of an iteration matrix, and SOR's best ω, from the characteristic polynomial.

use std::ops::RangeInclusive;

use crate::formats::complex::Complex;
use crate::linalg::vector::max_or_nan;
use crate::working::document::{Rows, Step};
use crate::working::math::{Array, Math, Token};
use crate::working::number::Number;
use crate::working::products::sum;

/// The unknowns for which the polynomial can be expanded by hand.
pub const SIZES: RangeInclusive<usize> = 2..=3;
/// Where no formula gives the best ω, it is sought in steps of 1 over this.
const OMEGAS_PER_UNIT: u32 = 1000;
/// What dividing a root out of a cubic may leave of a discriminant that is zero.
const ROUNDING: f64 = 1e-12;

/// Returns the step that expands det(λI − G) and solves it, and the largest root in size. G is in fractions. Returns
/// `None` if the roots overflow.
pub fn derivation(g: &Rows) -> Option<(Step, f64)> {
    let coefficients = coefficients(g);
    let mut roots = roots(&coefficients);
    roots.sort_by(|one, other| other.re.hypot(other.im).total_cmp(&one.re.hypot(one.im)));
    let radius = largest(&roots);
    let mut listed = Math::new().symbol("λ").sign("=");
    for (index, root) in roots.iter().filter(|root| root.im >= 0.0).enumerate() {
        if index > 0 {
            listed = listed.sign(",");
        }
        listed = listed.figure(root.re);
        if root.im > 0.0 {
            listed = listed.words(" ± ").figure(root.im).symbol("i");
        }
    }
    let text = "Each sweep multiplies the error by the iteration matrix G, whose eigenvalues are the roots of its characteristic polynomial.";
    let shown: Vec<Vec<_>> = g
        .iter()
        .map(|row| row.iter().map(|entry| Math::short(entry).into()).collect())
        .collect();
    let matrix = Array {
        rows: shown,
        ..Default::default()
    };
    let step = Step::saying(Math::prose(text))
        .showing(Math::new().symbol("G").sign("=").array(matrix))
        .showing(polynomial(&coefficients))
        .showing(listed);
    radius.is_finite().then_some((step, radius))
}

/// `jacobi` is Jacobi's G in fractions, and `sor` gives SOR's in doubles for any ω.
pub fn best_omega(jacobi: &Rows, sor: impl Fn(f64) -> Rows) -> Option<Step> {
    // Young's theory holds unless all three unknowns are coupled in a ring.
    let has_ring = |[i, j, k]: [usize; 3]| {
        [&jacobi[i][j], &jacobi[j][k], &jacobi[k][i]]
            .iter()
            .all(|entry| !entry.is_zero())
    };
    let step = if jacobi.len() == 3 && (has_ring([0, 1, 2]) || has_ring([0, 2, 1])) {
        by_trying(sor)
    } else {
        by_young(&coefficients(jacobi))?
    };
    Some(step.beginning("The best ω"))
}

fn by_young(jacobi: &[Number]) -> Option<Step> {
    let square = -&jacobi[1];
    let mu_squared = || Math::new().scripted("μ", "", 2);
    let text = Math::prose(
        "A is consistently ordered, so each eigenvalue μ of Jacobi's G gives those of SOR's by Young's relation. Jacobi's polynomial gives μ.",
    );
    let left = Math::new()
        .symbol("λ")
        .sign("+")
        .symbol("ω")
        .sign("−")
        .words("1");
    let relation = Math::new()
        .parenthesised(left)
        .words("²")
        .sign("=")
        .symbol("λ")
        .scripted("ω", "", 2)
        .then(mu_squared());
    let step = Step::saying(text)
        .showing(relation)
        .showing(mu_squared().sign("=").then(Math::short(&square)));
    let square = square.to_f64();
    if square >= 1.0 {
        return Some(step.showing(Math::prose(
            "That is not below 1, so no ω makes SOR converge.",
        )));
    }
    // At this ω the two roots λ meet, and on either side of it the larger one grows.
    let omega = 2.0 / (1.0 + (1.0 - square).sqrt());
    let root = Token::Root(Math::prose("1").sign("−").then(mu_squared()));
    let formula = Math::new().fraction(Math::prose("2"), Math::prose("1").sign("+").with(root));
    let best = Math::new()
        .symbol("ω")
        .sign("=")
        .then(formula)
        .sign("=")
        .figure(omega);
    let radius = Math::new()
        .symbol("ρ")
        .sign("=")
        .sign("|")
        .symbol("ω")
        .sign("−")
        .words("1")
        .sign("|");
    (omega > 0.0).then(|| {
        step.showing(best)
            .showing(radius.sign("=").figure((omega - 1.0).abs()))
    })
}

fn by_trying(sor: impl Fn(f64) -> Rows) -> Step {
    let omegas =
        (1..2 * OMEGAS_PER_UNIT).map(|count| f64::from(count) / f64::from(OMEGAS_PER_UNIT));
    let tried = omegas.map(|omega| (omega, largest(&roots(&coefficients(&sor(omega))))));
    let lead = "All three unknowns are coupled, so Young's formula does not hold. Solving the polynomial for each ω from 0.001 to 1.999, in steps of 0.001, ";
    match tried
        .filter(|&(_, radius)| radius < 1.0)
        .min_by(|one, other| one.1.total_cmp(&other.1))
    {
        None => Step::saying(Math::prose(format!("{lead}finds none that converges."))),
        Some((omega, radius)) => {
            let best = Math::new().symbol("ω").sign("=").figure(omega).sign(",");
            Step::saying(Math::prose(format!("{lead}gives the least ρ at")))
                .showing(best.symbol("ρ").sign("=").figure(radius))
        }
    }
}

/// Returns the coefficients of det(λI − G) after the leading 1.
fn coefficients(g: &Rows) -> Vec<Number> {
    let n = g.len();
    let minor =
        |[i, j]: [usize; 2], [k, l]: [usize; 2]| &(&g[i][k] * &g[j][l]) - &(&g[i][l] * &g[j][k]);
    let trace = sum((0..n).map(|i| g[i][i].clone()));
    let pairs = [[0, 1], [0, 2], [1, 2]].into_iter().filter(|&[_, j]| j < n);
    let mut coefficients = vec![-&trace, sum(pairs.map(|pair| minor(pair, pair)))];
    if n == 3 {
        let determinant =
            sum((0..3).map(|j| &g[0][j] * &minor([1, 2], [(j + 1) % 3, (j + 2) % 3])));
        coefficients.push(-&determinant);
    }
    coefficients
}

fn polynomial(coefficients: &[Number]) -> Math {
    let power = |exponent: usize| match exponent {
        1 => Math::new().symbol("λ"),
        _ => Math::new().scripted("λ", "", exponent),
    };
    let matrix = Math::new().symbol("λ").symbol("I").sign("−").symbol("G");
    let degree = coefficients.len();
    let mut formula = Math::prose("det")
        .parenthesised(matrix)
        .sign("=")
        .then(power(degree));
    for (coefficient, exponent) in coefficients
        .iter()
        .zip((0..degree).rev())
        .filter(|(one, _)| !one.is_zero())
    {
        let sign = if coefficient.is_negative() {
            "−"
        } else {
            "+"
        };
        formula = formula.sign(sign).then(Math::short(&coefficient.abs()));
        if exponent > 0 {
            formula = formula.sign("·").then(power(exponent));
        }
    }
    formula.sign("=").words("0")
}

/// A root that is zero is found exactly, and so is a repeated one of a quadratic in fractions.
fn roots(coefficients: &[Number]) -> Vec<Complex> {
    let real = |root: f64| Complex::new(root, 0.0);
    match coefficients {
        [p, q] => {
            let four_q = &Number::given(4.0, q.arithmetic()) * q;
            quadratic(p.to_f64(), (&(p * p) - &four_q).to_f64())
        }
        [p, q, r] if r.is_zero() => [vec![real(0.0)], roots(&[p.clone(), q.clone()])].concat(),
        _ => {
            let [p, q, r] = [0, 1, 2].map(|place| coefficients[place].to_f64());
            let root = real_root(p, q, r);
            let (linear, constant) = (p + root, q + root * (p + root));
            let discriminant = linear * linear - 4.0 * constant;
            // Rounding must not split a double root into a complex pair.
            let is_double = discriminant.abs() <= ROUNDING * linear * linear;
            [
                vec![real(root)],
                quadratic(linear, if is_double { 0.0 } else { discriminant }),
            ]
            .concat()
        }
    }
}

/// Returns the roots of λ² + pλ + q, given p and p² − 4q.
fn quadratic(p: f64, discriminant: f64) -> Vec<Complex> {
    let half_root = discriminant.abs().sqrt() / 2.0;
    let root = |offset: f64| match discriminant < 0.0 {
        true => Complex::new(-p / 2.0, offset),
        false => Complex::new(-p / 2.0 + offset, 0.0),
    };
    vec![root(half_root), root(-half_root)]
}

/// Finds a root of λ³ + pλ² + qλ + r by bisection within Cauchy's bound.
fn real_root(p: f64, q: f64, r: f64) -> f64 {
    let mut high = 1.0 + p.abs().max(q.abs()).max(r.abs());
    let mut low = -high;
    loop {
        let middle = low.midpoint(high);
        if !(low < middle && middle < high) {
            return middle;
        } else if ((middle + p) * middle + q) * middle + r < 0.0 {
            low = middle;
        } else {
            high = middle;
        }
    }
}

fn largest(roots: &[Complex]) -> f64 {
    roots
        .iter()
        .map(|root| root.re.hypot(root.im))
        .fold(0.0, max_or_nan)
}
