//! The one calculation that factorising and substituting consist of: a number, less some products, over a divisor.

use super::notation::{is_one, value};
use super::notebook::Notebook;
use crate::error::Result;
use crate::working::arithmetic::Arithmetic;
use crate::working::math::Math;
use crate::working::number::Number;

/// The products are added up from left to right and then subtracted, as in Burden and Faires's algorithms.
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
        let products: Vec<Number> = self.products.iter().map(|each| product(each)).collect();
        let sum = products.iter().cloned().reduce(|sum, next| &sum + &next);
        let difference = match &sum {
            Some(sum) => &self.start - sum,
            None => self.start.clone(),
        };
        let number = match &self.divisor {
            Some(divisor) => &difference / divisor,
            None => difference.clone(),
        };
        notebook.count(&number, self.operations())?;

        let mut numerators = Vec::new();
        if self.operations() > 0 && !self.is_already(&number) {
            numerators.push(self.start_less(self.products.iter().map(|each| written(each))));
        }
        // In k digits each intermediate result is cut, so a student has to write it down.
        if let (Arithmetic::Digits(_), Some(sum)) = (number.arithmetic(), &sum) {
            numerators.push(self.start_less(products.iter().map(|each| Math::new().operand(each))));
            if products.len() > 1 {
                numerators.push(value(&self.start).sign("−").operand(sum));
            }
            if self.divisor.is_some() {
                numerators.push(value(&difference));
            }
        }
        let mut line = name;
        for numerator in numerators {
            line = line.sign("=").then(self.divided(numerator));
        }
        let line = line.sign("=").number(&number).in_decimals_too(&number);
        Ok(Calculated { number, line })
    }

    /// Whether it is a fraction in lowest terms as it stands, so that there is no need to say 4/7 = 4/7.
    fn is_already(&self, result: &Number) -> bool {
        match (&self.divisor, result) {
            (Some(Number::Exact(divisor)), Number::Exact(result)) if self.products.is_empty() => {
                divisor.is_integer() && divisor.numer() == result.denom()
            }
            _ => false,
        }
    }

    /// Writes the start less the sum of `terms`.
    fn start_less(&self, terms: impl ExactSizeIterator<Item = Math>) -> Math {
        let start = value(&self.start);
        let is_single = terms.len() == 1;
        match terms.reduce(|sum, term| sum.sign("+").then(term)) {
            None => start,
            Some(term) if is_single => start.sign("−").then(term),
            Some(sum) => start.sign("−").parenthesised(sum),
        }
    }

    fn divided(&self, numerator: Math) -> Math {
        match &self.divisor {
            Some(divisor) => Math::new().fraction(numerator, value(divisor)),
            None => numerator,
        }
    }

    fn operations(&self) -> usize {
        // A product of p factors takes p − 1 multiplications and one addition or subtraction.
        let for_products: usize = self.products.iter().map(Vec::len).sum();
        for_products + usize::from(self.divisor.is_some())
    }
}

fn product(factors: &[Number]) -> Number {
    let rest = factors[1..].iter();
    rest.fold(factors[0].clone(), |product, factor| &product * factor)
}

fn written(factors: &[Number]) -> Math {
    let first = Math::new().operand(&factors[0]);
    let rest = factors[1..].iter();
    rest.fold(first, |product, factor| product.sign("·").operand(factor))
}
