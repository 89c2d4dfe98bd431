//! A = LLᵀ and A = LDLᵀ, a column at a time.

use super::compact::{conclude, missing_pivot, partly_known};
use super::exact::WholeMatrix;
use super::factors::Factors;
use super::notation::{entry, identity, is_one, symbol, transposed, value, words};
use super::notebook::Notebook;
use super::remainder::{Calculated, Remainder};
use crate::error::{Result, bail};
use crate::working::arithmetic::Arithmetic;
use crate::working::document::{Rows, Step, Working};
use crate::working::exercise::{Assignment, Exercise};
use crate::working::limits::Limits;
use crate::working::math::{Array, Math, Token};
use crate::working::number::Number;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Variant {
    Cholesky,
    /// LDLᵀ in place of Cholesky, so that A must still be positive definite.
    RootFree,
    Ldl,
}

/// How a factorisation ends.
enum Ending {
    Factorised(Factors),
    /// The last step says why.
    Failed,
    /// Cholesky needs the root of this fraction, which is not one.
    IrrationalRoot(Number),
}

pub fn cholesky(exercise: &Exercise, assignment: &Assignment, limits: &Limits) -> Result<Working> {
    work(Variant::Cholesky, exercise, assignment, limits)
}

pub fn ldl(exercise: &Exercise, assignment: &Assignment, limits: &Limits) -> Result<Working> {
    work(Variant::Ldl, exercise, assignment, limits)
}

fn work(
    mut variant: Variant,
    exercise: &Exercise,
    assignment: &Assignment,
    limits: &Limits,
) -> Result<Working> {
    check_symmetry(&exercise.as_typed().a, assignment)?;
    let mut notebook = Notebook::new(limits);
    let mut ending =
        Scheme::new(variant, exercise, limits)?.factorise(Math::new(), &mut notebook)?;
    if let Ending::IrrationalRoot(square) = &ending {
        let why = words("Cholesky's factor holds ")
            .with(Token::Root(value(square)))
            .words(", which is not a fraction, so keep the roots out of it. ");
        variant = Variant::RootFree;
        notebook = Notebook::new(limits);
        ending = Scheme::new(variant, exercise, limits)?.factorise(why, &mut notebook)?;
    }
    let factors = match ending {
        Ending::Factorised(factors) => Some(factors),
        Ending::Failed | Ending::IrrationalRoot(_) => None,
    };
    let rank = WholeMatrix::of(&exercise.as_typed().a)
        .reduce(limits)?
        .len();
    let is_singular = rank < exercise.equations();
    let findings = conclude(exercise, assignment, factors, is_singular, &mut notebook)?;
    let title = match variant {
        Variant::Cholesky => "Cholesky factorisation",
        Variant::RootFree => "Cholesky factorisation without roots, as LDLᵀ",
        Variant::Ldl => "LDLᵀ factorisation",
    };
    Ok(notebook.close(title, findings))
}

fn check_symmetry(a: &Rows, assignment: &Assignment) -> Result<()> {
    for (i, row) in a.iter().enumerate() {
        if let Some(j) = (0..i).find(|&j| row[j] != a[j][i]) {
            let (row, column) = (i + 1, j + 1);
            bail!(
                "{} needs a symmetric matrix, and the entries at ({row}, {column}) and ({column}, {row}) differ; lu takes any matrix",
                assignment.method.name()
            );
        }
    }
    Ok(())
}

struct Scheme<'a> {
    variant: Variant,
    a: &'a Rows,
    lower: Rows,
    /// The entries of D so far. Cholesky has none.
    diagonal: Vec<Number>,
    /// The same elimination without rounding, which tells the true sign of each pivot.
    exact: WholeMatrix,
    true_pivot_columns: Vec<usize>,
}

impl<'a> Scheme<'a> {
    fn new(variant: Variant, exercise: &'a Exercise, limits: &Limits) -> Result<Self> {
        let exact = WholeMatrix::of(&exercise.as_typed().a);
        Ok(Self {
            variant,
            a: &exercise.a,
            lower: identity(exercise.equations(), exercise.arithmetic),
            diagonal: Vec::new(),
            true_pivot_columns: exact.clone().reduce(limits)?,
            exact,
        })
    }

    fn factorise(mut self, preamble: Math, notebook: &mut Notebook) -> Result<Ending> {
        self.introduce(preamble, notebook);
        let n = self.a.len();
        for k in 0..n {
            let pivot = self
                .remainder(k, k)
                .calculate(self.pivot_name(k), notebook)?;
            if let Some(failure) = self.objection(k, &pivot.number) {
                notebook.write(failure.showing(pivot.line));
                return Ok(Ending::Failed);
            }
            self.exact.clear_below(k, k);
            let mut lines = vec![pivot.line];
            if self.variant == Variant::Cholesky {
                let Some(root) = root_of(k, &pivot.number) else {
                    return Ok(Ending::IrrationalRoot(pivot.number));
                };
                notebook.count(&root.number, 1)?;
                self.lower[k][k] = root.number;
                lines.push(root.line);
            } else {
                self.diagonal.push(pivot.number);
            }
            self.fill_column(k, lines, notebook)?;
        }
        if self.variant == Variant::RootFree {
            self.show_with_roots(notebook);
        }
        Ok(Ending::Factorised(Factors {
            upper: transposed(&self.lower),
            upper_name: transpose_of_l(),
            lower: self.lower,
            diagonal: (self.variant != Variant::Cholesky).then_some(self.diagonal),
            pivot_columns: (0..n).collect(),
            permutation: (0..n).collect(),
        }))
    }

    fn introduce(&self, preamble: Math, notebook: &mut Notebook) {
        let (aim, product) = match self.variant {
            Variant::Cholesky => ("Find a lower triangular L with ", symbol("L")),
            Variant::RootFree | Variant::Ldl => (
                "Find a diagonal D, and a lower triangular L with ones on its diagonal, such that ",
                symbol("L").symbol("D"),
            ),
        };
        let equation = symbol("A").sign("=").then(product).then(transpose_of_l());
        let text = preamble.words(aim).then(equation).words(".");
        notebook.begin("Factorisation");
        notebook.write(Step::saying(text).showing(symbol("A").sign("=").matrix(self.a)));
    }

    fn pivot_name(&self, k: usize) -> Math {
        if self.variant != Variant::Cholesky {
            return Math::new().indexed("d", k + 1);
        }
        let mut square = entry("l", k, k);
        if let Some(Token::Symbol { above, .. }) = square.tokens.first_mut() {
            above.push('2');
        }
        square
    }

    /// The entry of A in row `i` and column `k`, less what the earlier columns give there.
    fn remainder(&self, i: usize, k: usize) -> Remainder {
        (0..k).fold(Remainder::of(&self.a[i][k]), |remainder, s| {
            let (of_row_k, of_row_i) = (&self.lower[k][s], &self.lower[i][s]);
            match self.diagonal.get(s) {
                Some(d) => remainder.less(&[of_row_k, d, of_row_i]),
                None => remainder.less(&[of_row_i, of_row_k]),
            }
        })
    }

    /// Says why the factorisation cannot use this pivot, if it cannot.
    fn objection(&self, k: usize, pivot: &Number) -> Option<Step> {
        let needs_definite = self.variant != Variant::Ldl;
        let text = if !self.true_pivot_columns.contains(&k) {
            return Some(missing_pivot(k, pivot));
        } else if self.exact.is_zero(k, k) && needs_definite {
            "In exact arithmetic this pivot is zero, so A is not positive definite and has no Cholesky factor. The method lu swaps rows and goes on."
        } else if self.exact.is_zero(k, k) {
            "In exact arithmetic this pivot is zero, so without a swap the factorisation fails here. The method lu swaps rows and goes on."
        } else if needs_definite && self.exact.is_negative(k, k) {
            "In exact arithmetic this pivot is negative, so A is not positive definite and has no Cholesky factor. The method ldl takes a negative pivot."
        } else if pivot.is_zero() || (needs_definite && pivot.is_negative()) {
            "Rounding has lost this pivot, so the factorisation fails here. It needs more digits."
        } else {
            return None;
        };
        let text = match pivot.arithmetic() {
            Arithmetic::Exact => text.replace("In exact arithmetic this", "This"),
            Arithmetic::Digits(_) | Arithmetic::Double => text.to_owned(),
        };
        Some(Step::saying(words(text)).failing())
    }

    /// Calculates column `k` below the diagonal, and writes it after the `lines` for its pivot.
    fn fill_column(
        &mut self,
        k: usize,
        mut lines: Vec<Math>,
        notebook: &mut Notebook,
    ) -> Result<()> {
        let n = self.a.len();
        let divisor = self.diagonal.get(k).unwrap_or(&self.lower[k][k]).clone();
        for i in k + 1..n {
            let remainder = self.remainder(i, k).over(&divisor);
            let found = remainder.calculate(entry("l", i, k), notebook)?;
            self.lower[i][k] = found.number;
            lines.push(found.line);
        }
        if k + 1 == n {
            notebook.write_lines(words("Find the last diagonal entry."), lines);
            return Ok(());
        }
        let has_roots = self.variant == Variant::Cholesky;
        let known = partly_known(&self.lower, k, |i, j| i > j || (i == j && has_roots));
        lines.push(symbol("L").sign("=").array(known));
        let text = format!("Find column {}, from the diagonal down.", k + 1);
        notebook.write_lines(words(text), lines);
        Ok(())
    }

    fn show_with_roots(&self, notebook: &mut Notebook) {
        let mut array = Array::of(&self.lower);
        for (cells, row) in array.rows.iter_mut().zip(&self.lower) {
            for ((cell, entry), square) in cells.iter_mut().zip(row).zip(&self.diagonal) {
                cell.content = times_root(entry, square);
            }
        }
        let text =
            "Cholesky's own factor is L with each column multiplied by the root of its entry of D.";
        let name = symbol("L").with(Token::Root(symbol("D")));
        notebook.write(Step::saying(words(text)).showing(name.sign("=").array(array)));
    }
}

fn transpose_of_l() -> Math {
    Math::new().scripted("L", "", "T")
}

fn root_of(k: usize, square: &Number) -> Option<Calculated> {
    let number = square.sqrt()?;
    let root = entry("l", k, k).sign("=").with(Token::Root(value(square)));
    let line = root.sign("=").number(&number);
    Some(Calculated { number, line })
}

fn times_root(factor: &Number, square: &Number) -> Math {
    let root = Token::Root(value(square));
    match square.sqrt() {
        Some(root) => value(&(factor * &root)),
        None if factor.is_zero() => value(factor),
        None if is_one(factor) => Math::new().with(root),
        None => value(factor).sign("·").with(root),
    }
}
