//! The functions and constants that a formula may use. Their values are right to 64 bits.

use std::f64::consts::PI;

use super::Exact;
use crate::error::{Result, bail};

/// What Python puts before a function's name.
const MODULES: [&str; 5] = ["np", "numpy", "math", "sp", "sympy"];

/// Returns the `sqrt` of `np.sqrt`.
pub fn without_module(name: &str) -> &str {
    match name.split_once('.') {
        Some((module, name)) if MODULES.contains(&module) => name,
        _ => name,
    }
}

pub fn constant(name: &str) -> Option<Exact> {
    match without_module(name) {
        "pi" | "Pi" | "π" => Exact::as_typed(PI).ok(),
        "i" | "j" => Some(Exact::i()),
        _ => None,
    }
}

/// Whether the name means the same function to everybody. On paper an angle may be in degrees, and log to base 10.
pub fn is_beyond_doubt(name: &str) -> bool {
    matches!(name, "sqrt" | "exp" | "ln")
}

pub fn is_function(name: &str) -> bool {
    let name = without_module(name);
    real_function(name).is_some() || is_conversion(name)
}

/// NumPy 2 prints each number of a list as `np.float64(4.0)`.
fn is_conversion(name: &str) -> bool {
    let kind = name.trim_end_matches(|c: char| c.is_ascii_digit());
    matches!(kind, "float" | "double" | "complex" | "int" | "uint")
}

pub fn real_function(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sqrt" => f64::sqrt,
        "exp" => f64::exp,
        "ln" | "log" => f64::ln,
        "abs" => f64::abs,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "radians" | "deg2rad" => f64::to_radians,
        "sind" => sine_of_degrees,
        "cosd" => |angle| sine_of_degrees(90.0 - angle),
        _ => return None,
    })
}

/// Is exact at the multiples of 30° whose sines are rational.
fn sine_of_degrees(angle: f64) -> f64 {
    let sine = angle.to_radians().sin();
    let nearest_half = (2.0 * sine).round() / 2.0;
    if angle % 30.0 == 0.0 && (sine - nearest_half).abs() < 0.1 {
        nearest_half
    } else {
        sine
    }
}

pub fn apply(name: &str, arguments: &[Exact]) -> Result<Exact> {
    let name = without_module(name);
    match (real_function(name), arguments) {
        (Some(function), [argument]) if argument.is_real() => {
            let value = function(argument.rounded().re);
            if value.is_nan() {
                bail!("{name} of that number is not real");
            }
            Exact::as_typed(value)
        }
        (None, [argument]) if !name.contains("int") || argument.to_whole().is_some() => {
            Ok(argument.clone())
        }
        (None, [re, im]) if name == "complex" => Ok(re + &(im * &Exact::i())),
        _ => bail!("{name} is not worked out for these arguments"),
    }
}
