//! Rewriting LaTeX as a plain formula. A command that is not known stays, and is refused later.

use super::tokens::{Kind, Token};
use crate::error::{Result, bail};
use crate::formats::formula::{MOST_NESTING, append_pi};

/// The name of each Greek letter, followed by the letter.
const GREEK: &str = "alphaα betaβ gammaγ deltaδ epsilonε varepsilonε zetaζ etaη thetaθ varthetaϑ \
    iotaι kappaκ lambdaλ muμ nuν xiξ piπ rhoρ sigmaσ tauτ upsilonυ phiφ varphiφ chiχ psiψ omegaω \
    GammaΓ DeltaΔ ThetaΘ LambdaΛ XiΞ PiΠ SigmaΣ PhiΦ PsiΨ OmegaΩ";

pub fn formula(tokens: &[Token]) -> Result<String> {
    rewrite(tokens, 0)
}

fn rewrite(tokens: &[Token], depth: usize) -> Result<String> {
    if depth > MOST_NESTING {
        bail!("the braces are nested too deeply");
    }
    let mut writer = Writer {
        rest: tokens,
        formula: String::new(),
        depth,
    };
    while let Some((token, rest)) = writer.rest.split_first() {
        writer.rest = rest;
        match token.kind {
            Kind::Character('{' | '}') => {}
            Kind::Character('_') => writer.subscript()?,
            Kind::Character('^') => writer.superscript()?,
            Kind::Character('×' | '·' | '⋅') => writer.formula.push('*'),
            // A wide gap lets a column of equation numbers be told from coefficients.
            Kind::Character('&') => writer.formula.push_str("  "),
            Kind::Character(c) if !c.is_whitespace() => writer.formula.push(c),
            Kind::Command(name) => writer.command(name)?,
            _ => writer.formula.push(' '),
        }
    }
    Ok(writer.formula)
}

struct Writer<'a> {
    rest: &'a [Token<'a>],
    formula: String,
    depth: usize,
}

impl Writer<'_> {
    fn comes_next(&self, character: char) -> bool {
        let next = self.rest.iter().find(|token| !token.is_space());
        next.is_some_and(|token| token.kind == Kind::Character(character))
    }

    /// Takes a group in braces or a single token, and returns it as a formula.
    fn argument(&mut self) -> Result<String> {
        let start = self
            .rest
            .iter()
            .take_while(|token| token.is_space())
            .count();
        let mut open = 0;
        for (index, token) in self.rest.iter().enumerate().skip(start) {
            match token.kind {
                Kind::Character('{') => open += 1,
                Kind::Character('}') => open -= 1,
                _ => {}
            }
            if open == 0 {
                let (argument, rest) = self.rest.split_at(index + 1);
                self.rest = rest;
                return Ok(rewrite(argument, self.depth + 1)?.trim().to_owned());
            }
        }
        bail!("an argument is missing, or its {{ is never closed")
    }

    fn subscript(&mut self) -> Result<()> {
        let ending = if self.comes_next('{') { " " } else { "" };
        let index = self.argument()?.replace(' ', "").replace(',', "_");
        if !index.chars().all(|c| c.is_alphanumeric() || c == '_') {
            bail!("a subscript may hold only letters and digits");
        }
        self.formula.truncate(self.formula.trim_end().len());
        self.formula.push_str(&format!("_{index}{ending}"));
        Ok(())
    }

    /// Writes a power of ten as a number, which the reader of equations takes too.
    fn superscript(&mut self) -> Result<()> {
        let exponent = self.argument()?;
        let is_part_of_word = |c: char| c.is_alphanumeric() || "._,".contains(c);
        if let Some(before) = self.formula.trim_end().strip_suffix("10")
            && !before.ends_with(is_part_of_word)
            && let Ok(exponent) = exponent.replace('−', "-").parse::<i32>()
        {
            self.formula.truncate(before.len());
            self.formula.push_str(&format!("1e{exponent} "));
        } else {
            self.formula.push_str(&format!("^({exponent})"));
        }
        Ok(())
    }

    fn command(&mut self, name: &str) -> Result<()> {
        match name {
            "frac" | "dfrac" | "tfrac" | "cfrac" | "nicefrac" | "sfrac" => {
                let numerator = self.argument()?;
                let denominator = self.argument()?;
                self.formula
                    .push_str(&format!("(({numerator})/({denominator}))"));
            }
            "sqrt" => {
                let radicand = self.argument()?;
                self.formula.push_str(&format!(" sqrt({radicand})"));
            }
            // With a subscript it is an unknown, as in a Markov chain.
            "pi" if !self.comes_next('_') => append_pi(&mut self.formula),
            "times" | "cdot" | "ast" => self.formula.push('*'),
            "mid" | "vert" | "vline" => self.formula.push('|'),
            "top" | "intercal" => self.formula.push('T'),
            "imath" | "jmath" => self.formula.push('i'),
            "angle" | "phase" => self.formula.push('∠'),
            "coloneqq" => self.formula.push('='),
            _ => match greek_letter(name) {
                Some(letter) => self.formula.push_str(&format!(" {letter}")),
                None => self.formula.push_str(&format!("\\{name}")),
            },
        }
        Ok(())
    }
}

fn greek_letter(name: &str) -> Option<&'static str> {
    GREEK
        .split(' ')
        .filter_map(|entry| entry.strip_prefix(name))
        .find(|letter| !letter.starts_with(|c: char| c.is_ascii()) && !letter.is_empty())
}
