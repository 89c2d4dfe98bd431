//! The one calculation that factorising and substituting consist of: a number, less some products, over a divisor.

use super::notation::{is_one, value};
use super::notebook::Notebook;
use crate::error::Result;
use crate::working::arithmetic::Arithmetic;
use crate::working::math::Math;
use crate::working::number::Number;

/// The products are formed and subtracted one at a time, from left to right.
pub struct Remainder {
    start: Number,
    /// The factors of each product.
    products: Vec<Vec<Number>>,
    divisor: Option<Number>,
}

/// A result, and the line that shows how it came about.
pub struct Calculated {
    pub number: Number,
    pub line: Math,
}

impl Remainder {
    pub fn of(start: &Number) -> Self {
        Self {
            start: start.clone(),
            products: Vec::new(),
            divisor: None,
        }
    }

    /// Subtracts a product, unless it has a zero factor.
    pub fn less(mut self, factors: &[&Number]) -> Self {
        if !factors.iter().any(|factor| factor.is_zero()) {
            self.products
                .push(factors.iter().copied().cloned().collect());
        }
        self
    }

    /// `divisor` must not be zero.
    pub fn over(mut self, divisor: &Number) -> Self {
        self.divisor = (!is_one(divisor)).then(|| divisor.clone());
        self
    }

    /// Calculates it, in a line that begins with `name`.
    pub fn calculate(&self, name: Math, notebook: &mut Notebook) -> Result<Calculated> {
        let mut filled_in = value(&self.start);
        let mut multiplied_out = value(&self.start);
        let mut difference = self.start.clone();
        for factors in &self.products {
            let mut product = factors[0].clone();
            filled_in = filled_in.sign("−").operand(&product);
            for factor in &factors[1..] {
                product = &product * factor;
                filled_in = filled_in.sign("·").operand(factor);
            }
            multiplied_out = multiplied_out.sign("−").operand(&product);
            difference = &difference - &product;
        }
        let number = match &self.divisor {
            Some(divisor) => &difference / divisor,
            None => difference.clone(),
        };
        notebook.count(&number, self.operations())?;

        let mut line = name;
        if self.operations() > 0 {
            line = line.sign("=").then(self.divided(filled_in));
        }
        // In k digits each intermediate result is cut, so a student has to write it down.
        if matches!(number.arithmetic(), Arithmetic::Digits(_)) && !self.products.is_empty() {
            line = line.sign("=").then(self.divided(multiplied_out));
            if self.divisor.is_some() {
                line = line.sign("=").then(self.divided(value(&difference)));
            }
        }
        let line = line.sign("=").number(&number);
        Ok(Calculated { number, line })
    }

    fn divided(&self, numerator: Math) -> Math {
        match &self.divisor {
            Some(divisor) => Math::new().fraction(numerator, value(divisor)),
            None => numerator,
        }
    }

    fn operations(&self) -> usize {
        // A product of p factors takes p − 1 multiplications and one subtraction.
        let for_products: usize = self.products.iter().map(Vec::len).sum();
        for_products + usize::from(self.divisor.is_some())
    }
}
