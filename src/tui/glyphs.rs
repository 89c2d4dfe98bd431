//! Plainer characters for terminals whose font lacks some. Panels draw in braille; this rewrites the finished frame.

use ratatui::buffer::Buffer;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Glyphs {
    Auto,
    Braille,
    Blocks,
    Ascii,
}

/// The code point of the braille cell with no dots. A cell's dots are the bits added to it.
const BLANK_BRAILLE: u32 = 0x2800;
/// The bits of the dots in the upper two and the lower two rows of a cell.
const UPPER_DOTS: u8 = 0x1b;
const LOWER_DOTS: u8 = 0xe4;

/// Each string's first character stands in for the others.
const ASCII_STAND_INS: &[&str] = &[
    "-─━┄−–⁻",
    "|│┃┆‖",
    "+┌┐└┘┤├┬┴┼╭╮╰╯±",
    ">▸→≥⇒↗↘",
    "<←≤◂↖↙",
    "^↑▲",
    "v↓▼√✓",
    "@●",
    "#■█▇▓",
    "*◆★·∘•",
    "O○◎",
    "H□",
    "A△",
    "x×✕",
    "_▁▂",
    ".░…",
    "=▃▄▅▆≡",
    ":▒",
    "\"▀",
    "~≈↔",
    "wω",
    "pρ",
    "kκₖᵏ",
    "dΔδ",
    "uµμ",
    "lλ",
    "eε",
    "aα",
    "bβ",
    "SΣ",
    "o°",
    "V∇",
    "Tᵀ",
    "0₀⁰",
    "1₁¹",
    "2₂²",
    "3₃³",
    "4₄⁴",
    "5₅⁵",
    "6₆⁶",
    "7₇⁷",
    "8₈⁸",
    "9₉⁹",
    "[⎡⎢⎣",
    "]⎤⎥⎦",
    "(₍⁽",
    ")₎⁾",
    "iᵢⁱ∞",
    "jⱼʲ",
    "nₙⁿ",
    "+₊⁺",
    "-₋",
    "/⏎",
    "!≠",
];

impl Glyphs {
    pub const ALL: [Self; 4] = [Self::Auto, Self::Braille, Self::Blocks, Self::Ascii];

    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Braille => "braille",
            Self::Blocks => "blocks",
            Self::Ascii => "ascii",
        }
    }

    /// Replaces `Auto` with what the locale and the kind of terminal allow.
    pub fn resolved(self) -> Self {
        let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
            .into_iter()
            .find_map(variable)
            .unwrap_or_default()
            .to_lowercase();
        match self {
            Self::Auto if cfg!(unix) && !locale.replace('-', "").contains("utf8") => Self::Ascii,
            Self::Auto if super::theme::is_plain_terminal() => Self::Ascii,
            Self::Auto if variable("TERM").as_deref() == Some("linux") => Self::Blocks,
            Self::Auto => Self::Braille,
            chosen => chosen,
        }
    }

    pub fn rewrite(self, buffer: &mut Buffer) {
        if self == Self::Braille {
            return;
        }
        for cell in &mut buffer.content {
            if cell.symbol().is_ascii() {
                continue;
            }
            let symbol = cell.symbol().chars().next().unwrap_or(' ');
            if let Some(dots) = braille_dots(symbol) {
                cell.set_char(self.braille_stand_in(dots));
            } else if self == Self::Ascii {
                cell.set_char(ascii_stand_in(symbol));
            }
        }
    }

    /// Returns a character that shows which halves of a braille cell have dots.
    fn braille_stand_in(self, dots: u8) -> char {
        let has_upper = dots & UPPER_DOTS != 0;
        let has_lower = dots & LOWER_DOTS != 0;
        let (ascii, block) = match (has_upper, has_lower) {
            (false, false) => (' ', ' '),
            (true, false) => ('\'', '▀'),
            (false, true) => ('.', '▄'),
            (true, true) => (':', '█'),
        };
        if self == Self::Ascii { ascii } else { block }
    }
}

fn ascii_stand_in(symbol: char) -> char {
    let group = ASCII_STAND_INS.iter().find(|group| group.contains(symbol));
    group.and_then(|group| group.chars().next()).unwrap_or('?')
}

/// The bit for each dot of a braille cell, by column and row.
pub const DOT_BITS: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];

pub fn braille(dots: u8) -> char {
    char::from_u32(BLANK_BRAILLE + u32::from(dots)).unwrap_or(' ')
}

/// Returns the dots of a braille character, or `None` for any other character.
pub fn braille_dots(symbol: char) -> Option<u8> {
    let offset = u32::from(symbol).checked_sub(BLANK_BRAILLE)?;
    u8::try_from(offset).ok()
}
