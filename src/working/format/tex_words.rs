//! Any text in TeX, so that no character of it is taken for a command.

use super::scripts::{ABOVE, BELOW};

/// Who is to read the TeX.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    /// It needs lines broken for it, and knows little of Unicode.
    Pdflatex,
    /// MathJax or KaTeX, in a Markdown page.
    Browser,
}

/// Characters that are written in math mode, each followed by its command.
const COMMANDS: &str = r"
    α \alpha β \beta γ \gamma δ \delta ε \varepsilon ϵ \epsilon ζ \zeta η \eta θ \theta ϑ \vartheta
    ι \iota κ \kappa λ \lambda μ \mu µ \mu ν \nu ξ \xi ο o π \pi ρ \rho σ \sigma ς \varsigma τ \tau
    υ \upsilon φ \varphi ϕ \phi χ \chi ψ \psi ω \omega
    Γ \Gamma Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Υ \Upsilon Φ \Phi Ψ \Psi Ω \Omega
    Α A Β B Ε E Ζ Z Η H Ι I Κ K Μ M Ν N Ο O Ρ P Τ T Χ X
    ≈ \approx ≠ \neq ≤ \leq ≥ \geq ← \leftarrow → \rightarrow ↔ \leftrightarrow ⇒ \Rightarrow
    − - · \cdot × \times ± \pm ‖ \Vert | \vert ∞ \infty √ \surd … \ldots ⋯ \cdots ⋮ \vdots ′ {}'
    ½ \tfrac12 ° {}^\circ ∑ \Sigma ℓ \ell x̃ \tilde{x} x̂ \hat{x}
    _ \_ $ \$ % \% & \& # \# { \{ } \} \ \backslash ^ \hat{} ~ \sim ` \grave{} < < > >";

/// A stretch of text that is written in one mode.
pub enum Run {
    Text(String),
    Math(String),
}

pub fn runs(words: &str, reader: Reader) -> Vec<Run> {
    let mut runs = Vec::new();
    let mut rest = words;
    while !rest.is_empty() {
        let (run, length) = first_run(rest, reader);
        rest = &rest[length..];
        match (runs.last_mut(), run) {
            (Some(Run::Text(last)), Run::Text(text)) => *last += &text,
            (Some(Run::Math(last)), Run::Math(math)) => *last += &format!(" {math}"),
            (_, run) => runs.push(run),
        }
    }
    runs
}

/// Returns the TeX for the start of `text`, which is not empty, and how many bytes it stands for.
fn first_run(text: &str, reader: Reader) -> (Run, usize) {
    for script in [BELOW, ABOVE] {
        let ordinary: String = text
            .chars()
            .map_while(|c| script.ordinary_form(c))
            .collect();
        if !ordinary.is_empty() {
            let length = text.chars().take(ordinary.len()).map(char::len_utf8).sum();
            let run = format!("{{}}{}{{{ordinary}}}", script.mark);
            return (Run::Math(run), length);
        }
    }
    let mut table = COMMANDS.split_whitespace();
    while let (Some(character), Some(command)) = (table.next(), table.next()) {
        if text.starts_with(character) {
            // A Markdown page may take these two for a tag.
            let command = match (command, reader) {
                ("<", Reader::Browser) => r"\lt",
                (">", Reader::Browser) => r"\gt",
                _ => command,
            };
            return (Run::Math(command.to_owned()), character.len());
        }
    }
    let c = text.chars().next().unwrap_or(' ');
    let run = if reader == Reader::Browser || is_in_basic_fonts(c) {
        c.to_string()
    } else {
        format!("[U+{:04X}]", u32::from(c))
    };
    (Run::Text(run), c.len_utf8())
}

fn is_in_basic_fonts(c: char) -> bool {
    let is_accented = ('À'..='ÿ').contains(&c) && !"ÐðÞþ".contains(c);
    c.is_ascii() || is_accented || "‘’“”–—".contains(c)
}

/// Writes upright words in math mode.
pub fn in_math(words: &str, reader: Reader) -> String {
    let write = |run| match run {
        Run::Text(text) => format!(r"\text{{{text}}}"),
        Run::Math(math) => format!("{{{math}}}"),
    };
    runs(words, reader).into_iter().map(write).collect()
}

/// Writes our own letters, signs and scripts in math mode.
pub fn symbols(letters: &str, reader: Reader) -> String {
    let write = |run| match run {
        Run::Text(text) => text,
        Run::Math(math) => math + " ",
    };
    let written: String = runs(letters, reader).into_iter().map(write).collect();
    written.trim_end().to_owned()
}

/// Writes words in LaTeX's text mode.
pub fn in_text(words: &str) -> String {
    let write = |run| match run {
        Run::Text(text) => text.replace("  ", r"\quad{}"),
        Run::Math(math) => format!(r"\({math}\)"),
    };
    runs(words, Reader::Pdflatex)
        .into_iter()
        .map(write)
        .collect()
}
