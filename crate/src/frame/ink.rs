//! The colours that a pixel can have, and the sets of them that panels offer.

use embedded_graphics::pixelcolor::{BinaryColor, PixelColor};
use serde::{Deserialize, Serialize};

/// The colour of one pixel.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[repr(u8)]
#[non_exhaustive]
pub enum Ink {
    /// Bare paper.
    #[default]
    White,
    /// Black.
    Black,
    /// The third pigment of a three-colour panel.
    Red,
    /// A third of the way from white to black.
    LightGrey,
    /// Two thirds of the way from white to black.
    DarkGrey,
}

impl Ink {
    /// Every ink, in the order of its discriminant.
    pub(crate) const ALL: [Self; 5] = [Self::White, Self::Black, Self::Red, Self::LightGrey, Self::DarkGrey];

    /// The colour that stands for this ink in pictures.
    pub const fn rgb(self) -> [u8; 3] {
        match self {
            Self::White => [0xFF; 3],
            Self::Black => [0; 3],
            Self::Red => [0xFF, 0, 0],
            Self::LightGrey => [0xAA; 3],
            Self::DarkGrey => [0x55; 3],
        }
    }

    /// The ink that exactly this colour stands for.
    pub fn from_rgb(rgb: [u8; 3]) -> Option<Self> {
        Self::ALL.into_iter().find(|ink| ink.rgb() == rgb)
    }

    /// The ink's name in a sentence.
    pub const fn name(self) -> &'static str {
        match self {
            Self::White => "white",
            Self::Black => "black",
            Self::Red => "red",
            Self::LightGrey => "light grey",
            Self::DarkGrey => "dark grey",
        }
    }
}

impl PixelColor for Ink {
    type Raw = ();
}

impl From<BinaryColor> for Ink {
    fn from(colour: BinaryColor) -> Self {
        if colour.is_on() { Self::Black } else { Self::White }
    }
}

/// The inks that a panel can show in one refresh mode.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Palette {
    /// Black and white.
    Bw,
    /// Black, white and red.
    Bwr,
    /// Black, white and two greys.
    Grey4,
}

impl Palette {
    /// The palette's inks.
    pub const fn inks(self) -> &'static [Ink] {
        match self {
            Self::Bw => &[Ink::White, Ink::Black],
            Self::Bwr => &[Ink::White, Ink::Black, Ink::Red],
            Self::Grey4 => &[Ink::White, Ink::LightGrey, Ink::DarkGrey, Ink::Black],
        }
    }

    /// The ink itself if the palette has it, else black or white, whichever is closer.
    pub fn nearest(self, ink: Ink) -> Ink {
        match ink {
            _ if self.inks().contains(&ink) => ink,
            Ink::LightGrey => Ink::White,
            _ => Ink::Black,
        }
    }

    /// The short name used in tables, such as `B/W/R`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Bw => "B/W",
            Self::Bwr => "B/W/R",
            Self::Grey4 => "4 greys",
        }
    }
}
