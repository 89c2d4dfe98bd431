//! The command for a word that a student may try as one, such as `det`.

use std::path::Path;

use crate::error::{Result, bail};
use crate::load::names_example;
use crate::methods::MethodSpec;

/// Spellings, and the options of `residuum steps` that do what they ask.
const EXERCISES: [(&str, &str); 15] = [
    ("det determinant", " --show determinant"),
    ("inv inverse invert", " --show inverse"),
    ("cond condition kappa norm", " --show condition"),
    ("splitting split", " -m jacobi --show splitting"),
    (
        "rank null nullspace null-space nullity kernel ker",
        " --rhs zeros",
    ),
    (
        "rref reduce row-reduce jordan gaussjordan",
        " -m gauss-jordan",
    ),
    (
        "ref echelon eliminate gaussian working work show explain",
        "",
    ),
    ("plu lup factor factorise factorize decompose", " -m lu"),
    ("chol", " -m cholesky"),
    ("ldlt", " -m ldl"),
    ("thomas tridiagonal", " -m tdma"),
    ("cramers", " -m cramer"),
    ("seidel gs gaussseidel", " -m gauss-seidel"),
    ("iterate iterations", " -m jacobi --iterations 5"),
    ("refine refinement", " --digits 4 --refine 2"),
];

/// Fails with a hint if the first argument names an exercise or a method, and no system.
pub fn refuse_exercise_as_command(arguments: &[String]) -> Result<()> {
    let Some(first) = arguments.first() else {
        return Ok(());
    };
    if names_example(first) || Path::new(first).exists() {
        return Ok(());
    }
    let word = first.to_lowercase().replace('_', "-");
    let is_spelt = |spellings: &str| spellings.split(' ').any(|spelling| spelling == word);
    if let Some((_, options)) = EXERCISES.iter().find(|(spellings, _)| is_spelt(spellings)) {
        bail!("'{first}' is not a command; use 'residuum steps SYSTEM{options}'");
    }
    match MethodSpec::parse(&word) {
        Ok(method) if method.working().is_some() => bail!(
            "'{first}' is a method; use 'residuum steps SYSTEM -m {word}' for its working, or 'residuum solve SYSTEM -m {word}'"
        ),
        Ok(_) => bail!("'{first}' is a method; use 'residuum solve SYSTEM -m {word}'"),
        Err(_) => Ok(()),
    }
}
