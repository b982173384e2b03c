//! A three-colour panel's inks in linear light.

use crate::panel::Optics;
use crate::picture::colour::{Seen, Vector, each, lab_to_xyz};

/// The CIELAB of the red ink in SID's datasheets, for optics that give none.
const TYPICAL_RED: Vector = [28.0, 40.0, 28.0];

/// Colours are XYZ relative to the panel's white, to which the eye adapts.
pub(super) struct Inks {
    pub black: Vector,
    /// What a pixel gains as it turns from black to white.
    pub to_white: Vector,
    /// What a pixel gains as it turns from black to red.
    pub to_red: Vector,
}

impl Inks {
    pub fn new(optics: &Optics) -> Self {
        let white = lab_to_xyz(optics.white);
        let relative = |lab| each(|i| lab_to_xyz(lab)[i] / white[i]);
        let (black, red) = (relative(optics.black), relative(optics.red.unwrap_or(TYPICAL_RED)));
        Self { black, to_white: black.map(|value| 1.0 - value), to_red: each(|i| red[i] - black[i]) }
    }

    /// How a patch looks with these shares of white and red, from 0 to 1, and black for the rest.
    #[inline(always)]
    pub fn seen(&self, [white, red]: [f32; 2]) -> Seen {
        Seen::new(each(|i| self.black[i] + white * self.to_white[i] + red * self.to_red[i]))
    }
}
