//! Plainer characters for terminals whose font lacks some. Panels draw in braille; this rewrites the finished frame.

use ratatui::buffer::Buffer;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Glyphs {
    Auto,
    Braille,
    Blocks,
    Ascii,
}

/// Each string's first character stands in for the others.
const ASCII_STAND_INS: &[&str] = &[
    "-─┄−–⁻",
    "|│┆‖",
    "+┌┐└┘┤├┬┴┼╭╮╰╯±",
    ">▸→≥⇒",
    "<←≤◂",
    "^↑▲",
    "v↓▼√✓",
    "@●",
    "#■█▇▓",
    "*◆★·∘•",
    "O○",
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
    "kκ",
    "dΔ",
    "uµ",
    "lλ",
    "eε",
    "aα",
    "bβ",
    "SΣ",
    "Tᵀ",
    "0₀⁰",
    "1₁¹",
    "2₂²",
    "3₃³",
    "4₄⁴",
    "iᵢ∞",
    "jⱼ",
    "nₙ",
    "+₊",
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

    /// Settles `Auto` from the locale and the kind of terminal.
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
        for cell in buffer
            .content
            .iter_mut()
            .filter(|cell| !cell.symbol().is_ascii())
        {
            let symbol = cell.symbol().chars().next().unwrap_or(' ');
            if let Some(dots) = braille_dots(symbol) {
                let halves = usize::from(dots & 0x1b != 0) + 2 * usize::from(dots & 0xe4 != 0);
                cell.set_char(
                    if self == Self::Ascii {
                        [' ', '\'', '.', ':']
                    } else {
                        [' ', '▀', '▄', '█']
                    }[halves],
                );
            } else if self == Self::Ascii {
                let stand_in = ASCII_STAND_INS.iter().find(|group| group.contains(symbol));
                cell.set_char(
                    stand_in
                        .and_then(|group| group.chars().next())
                        .unwrap_or('?'),
                );
            }
        }
    }
}

/// The bit for each dot of a braille cell, by column and row.
pub const DOT_BITS: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];

pub fn braille(dots: u8) -> char {
    char::from_u32(0x2800 + u32::from(dots)).unwrap_or(' ')
}

pub fn braille_dots(symbol: char) -> Option<u8> {
    u32::from(symbol)
        .checked_sub(0x2800)
        .and_then(|dots| u8::try_from(dots).ok())
}
