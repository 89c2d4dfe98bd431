//! The condition number ‖A‖·‖A⁻¹‖, in the two norms that can be found by hand.

use crate::error::Result;
use crate::working::direct::{exact_rank, inverse};
use crate::working::document::{Block, Rows, Step, Working};
use crate::working::exercise::Exercise;
use crate::working::limits::Limits;
use crate::working::math::Math;
use crate::working::number::Number;
use crate::working::products::{sum, transposed};

struct Norm {
    subscript: &'static str,
    /// The key of κ in JSON.
    key: &'static str,
    line: &'static str,
    lines: fn(&Rows) -> Rows,
}

const NORMS: [Norm; 2] = [
    Norm {
        subscript: "∞",
        key: "condition_inf",
        line: "row",
        lines: Rows::clone,
    },
    Norm {
        subscript: "1",
        key: "condition_1",
        line: "column",
        lines: transposed,
    },
];

pub fn append(exercise: &Exercise, limits: &Limits, working: &mut Working) -> Result<()> {
    let (a, as_typed) = (&exercise.a, &exercise.as_typed().a);
    let Some(inverse) = inverse(a, as_typed, limits, &mut Vec::new())? else {
        let text = if exact_rank(as_typed, limits)? < a.len() {
            "A is singular, so it has no inverse, and its condition number is infinite."
        } else {
            "A is not singular, but its inverse cannot be found in this arithmetic."
        };
        working
            .steps
            .push(Step::saying(Math::prose(text)).failing());
        return Ok(());
    };
    let name = || Math::new().symbol("A");
    let inverse_name = || Math::new().scripted("A", "", "-1");
    let text = "The condition number is the norm of A times that of its inverse.";
    let opening = Step::saying(Math::prose(text))
        .showing(name().sign("=").matrix(a))
        .showing(inverse_name().sign("=").matrix(&inverse));
    working.steps.push(opening);
    for norm in &NORMS {
        let text = format!(
            "The {}-norm is the largest {} sum of absolute values.",
            norm.subscript, norm.line
        );
        let mut step = Step::saying(Math::prose(text));
        let size = norm.measure(name(), a, &mut step);
        let inverse_size = norm.measure(inverse_name(), &inverse, &mut step);
        let condition = &size * &inverse_size;
        limits.check([&condition])?;
        let formula = Math::new().indexed("κ", norm.subscript).sign("=");
        let formula = formula
            .then(norm.of(name()))
            .sign("·")
            .then(norm.of(inverse_name()));
        let formula = formula.sign("=").times(&size, &inverse_size);
        working.steps.push(step.showing(formula.giving(&condition)));
        working.result.numbers.push((norm.key, condition));
    }
    Ok(())
}

impl Norm {
    fn of(&self, name: Math) -> Math {
        let between_bars = Math::new().sign("‖").then(name).sign("‖");
        between_bars.indexed("", self.subscript)
    }

    /// Returns the norm of `matrix`, and shows its sums in `step`.
    fn measure(&self, name: Math, matrix: &Rows, step: &mut Step) -> Number {
        let mut largest = Number::given(0.0, matrix[0][0].arithmetic());
        let mut sums = Math::new();
        for (index, line) in (self.lines)(matrix).iter().enumerate() {
            let total = sum(line.iter().map(Number::abs));
            if index > 0 {
                sums = sums.sign(",");
            }
            sums = sums.number(&total);
            if total > largest {
                largest = total;
            }
        }
        let formula = self.of(name).sign("=").words("max").parenthesised(sums);
        step.blocks.push(Block::Formula(formula.giving(&largest)));
        largest
    }
}
