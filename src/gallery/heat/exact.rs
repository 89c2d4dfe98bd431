//! The exact temperature of a uniform rod: k·T″ − loss·T + source = 0.

use super::problem::Conduction;
use super::wall::{Condition, Side};

/// A function of the position, as its value and its slope there.
type Profile = [f64; 2];

impl Conduction {
    /// Returns T along a rod whose coefficients are constant, whose sides are insulated, and which has one solution.
    pub fn exact(&self) -> Option<impl Fn(f64) -> f64 + use<>> {
        let &[axis] = self.axes().as_slice() else {
            return None;
        };
        if self.walls_in_use().iter().any(|side| side.axis != axis) {
            return None;
        }
        let (k, length) = (self.conductivity.uniform()?, self.lengths[axis]);
        let (heating, decay) = (
            self.source.uniform()? / k,
            (self.loss.uniform()? / k).sqrt(),
        );
        let profiles = move |x: f64| profiles(x, length, heating, decay);
        // Each end asks that α·T + β·(the heat that comes in) = γ, which is one equation in the two multiples.
        let equation = |end: usize| {
            let (alpha, beta, gamma) = match self.wall(Side { axis, end }) {
                Condition::Insulated => (0.0, 1.0, 0.0),
                Condition::Held(temperature) => (1.0, 0.0, temperature.uniform()?),
                Condition::Flux(flux) => (0.0, 1.0, flux.uniform()?),
                Condition::Convection {
                    coefficient,
                    ambient,
                } => {
                    let h = coefficient.uniform()?;
                    (h, 1.0, h * ambient.uniform()?)
                }
            };
            let outward = [-1.0, 1.0][end];
            let [particular, first, second] = profiles(end as f64 * length)
                .map(|[value, slope]| alpha * value + beta * outward * k * slope);
            Some([first, second, gamma - particular])
        };
        let ([a, b, e], [c, d, f]) = (equation(0)?, equation(1)?);
        let determinant = a * d - b * c;
        let multiples = [(e * d - b * f) / determinant, (a * f - e * c) / determinant];
        multiples
            .iter()
            .all(|multiple| multiple.is_finite())
            .then_some(move |x: f64| {
                let [particular, first, second] = profiles(x).map(|[value, _]| value);
                particular + multiples[0] * first + multiples[1] * second
            })
    }
}

/// Returns one solution of T″ − decay²·T + heating = 0, and two of the same without the heating.
fn profiles(x: f64, length: f64, heating: f64, decay: f64) -> [Profile; 3] {
    if decay * length > 1.0 {
        // These cannot overflow in a long fin.
        let (from_start, from_end) = ((-decay * x).exp(), (decay * (x - length)).exp());
        return [
            [heating / decay.powi(2), 0.0],
            [from_start, -decay * from_start],
            [from_end, decay * from_end],
        ];
    }
    // These lose no digits as the decay goes to zero.
    let sinh_over_decay = |x: f64| {
        if decay == 0.0 {
            x
        } else {
            (decay * x).sinh() / decay
        }
    };
    let (sinh, cosh) = (sinh_over_decay(x), (decay * x).cosh());
    [
        [
            -2.0 * heating * sinh_over_decay(x / 2.0).powi(2),
            -heating * sinh,
        ],
        [cosh, decay.powi(2) * sinh],
        [sinh, cosh],
    ]
}
