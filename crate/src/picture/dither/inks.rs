//! A panel's inks in linear light, and mixtures of them.

use crate::frame::{Ink, Palette};
use crate::panel::Optics;
use crate::picture::colour::{Seen, Vector, each, lab_to_xyz};

/// A whole pixel's worth of ink.
pub(super) const ONE: i32 = 1 << 15;

/// The inks of four-grey mode, from the darkest.
pub(super) const GREYS: [Ink; 4] = [Ink::Black, Ink::DarkGrey, Ink::LightGrey, Ink::White];

/// The CIELAB of the red ink in SID's datasheets, for optics that give none.
const TYPICAL_RED: Vector = [28.0, 40.0, 28.0];

/// The shares of white and red in a patch, out of [`ONE`]. The rest is black.
///
/// A grey ink counts as the mixture of black and white that reflects as much.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Mix {
    pub white: i32,
    pub red: i32,
}

impl Mix {
    pub fn black(self) -> i32 {
        ONE - self.white - self.red
    }
}

/// Colours are XYZ relative to the panel's white, to which the eye adapts.
#[derive(Debug, Clone)]
pub(super) struct Inks {
    pub palette: Palette,
    pub black: Vector,
    /// What a pixel gains as it turns from black to white.
    pub to_white: Vector,
    /// What a pixel gains as it turns from black to red.
    pub to_red: Vector,
    /// The share of white that each of [`GREYS`] amounts to, strictly rising.
    pub greys: [i32; 4],
}

impl Inks {
    pub fn new(palette: Palette, optics: &Optics) -> Self {
        let white = lab_to_xyz(optics.white);
        let relative = |lab| each(|i| lab_to_xyz(lab)[i] / white[i]);
        let (black, red) = (relative(optics.black), relative(optics.red.unwrap_or(TYPICAL_RED)));
        // The greys divide the way from black to white evenly in lightness.
        let grey = |share: f32| {
            let luminance =
                relative(each(|i| optics.black[i] + share * (optics.white[i] - optics.black[i])))[1];
            ((luminance - black[1]) / (1.0 - black[1]) * ONE as f32) as i32
        };
        let dark = grey(1.0 / 3.0).clamp(1, ONE - 2);
        let greys = [0, dark, grey(2.0 / 3.0).clamp(dark + 1, ONE - 1), ONE];
        Self {
            palette,
            black,
            to_white: black.map(|value| 1.0 - value),
            to_red: each(|i| red[i] - black[i]),
            greys,
        }
    }

    /// What one ink amounts to.
    pub fn mix_of(&self, ink: Ink) -> Mix {
        let grey = GREYS.iter().position(|&grey| grey == ink);
        grey.map_or(Mix { white: 0, red: ONE }, |grey| Mix { white: self.greys[grey], red: 0 })
    }

    /// The index of the darker of the two neighbouring [`GREYS`] that make this share of white.
    pub fn grey_below(&self, white: i32) -> usize {
        usize::from(white >= self.greys[1]) + usize::from(white >= self.greys[2])
    }

    /// Whether a mixture has any of this ink. No method lays a dot of one that it lacks, which is
    /// what keeps greys free of red and pure areas clean.
    pub fn has(&self, mix: Mix, ink: Ink) -> bool {
        let (black_ends, white_begins) =
            if self.palette == Palette::Grey4 { (self.greys[1], self.greys[2]) } else { (ONE, 0) };
        match ink {
            Ink::White => mix.white > white_begins,
            Ink::Black => mix.white + mix.red < black_ends,
            Ink::Red => mix.red > 0,
            _ if self.palette != Palette::Grey4 => false,
            Ink::DarkGrey => mix.white > 0 && mix.white < white_begins,
            Ink::LightGrey => mix.white > black_ends && mix.white < ONE,
        }
    }

    /// How a patch with these shares of white and red, from 0 to 1, looks.
    pub fn seen(&self, [white, red]: [f32; 2]) -> Seen {
        Seen::new(each(|i| self.black[i] + white * self.to_white[i] + red * self.to_red[i]))
    }
}
