//! Unicode's subscripts and superscripts.

/// Ordinary characters, and their small forms in the same order.
pub struct Script {
    ordinary: &'static str,
    small: &'static str,
    /// What TeX writes before such a script.
    pub mark: char,
}

pub const BELOW: Script = Script {
    ordinary: "0123456789+-−()ijkn",
    small: "₀₁₂₃₄₅₆₇₈₉₊₋₋₍₎ᵢⱼₖₙ",
    mark: '_',
};

pub const ABOVE: Script = Script {
    ordinary: "0123456789+-−()ijknT",
    small: "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁽⁾ⁱʲᵏⁿᵀ",
    mark: '^',
};

/// These pass for scripts as they are.
const UNCHANGED: &str = ",∞*'′";

impl Script {
    /// Writes `text` small, or after a mark if some character has no small form.
    pub fn write(&self, text: &str) -> String {
        let small_form = |c: char| {
            counterpart(c, self.ordinary, self.small).or(UNCHANGED.contains(c).then_some(c))
        };
        let small: Option<String> = text.chars().map(small_form).collect();
        small.unwrap_or_else(|| format!("{}{text}", self.mark))
    }

    pub fn ordinary_form(&self, small: char) -> Option<char> {
        counterpart(small, self.small, self.ordinary)
    }
}

fn counterpart(c: char, from: &str, to: &str) -> Option<char> {
    let mut pairs = from.chars().zip(to.chars());
    pairs.find(|pair| pair.0 == c).map(|pair| pair.1)
}
