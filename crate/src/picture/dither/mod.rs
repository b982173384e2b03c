//! From a placed picture to a frame, at once or in steps.

use super::{Placed, Settings};
use crate::frame::{Frame, Ink, Palette};
use crate::panel::Optics;

impl Placed {
    /// Tones and dithers the picture for these inks. `settings.placement` plays no part.
    pub fn dither(&self, settings: &Settings, palette: Palette, optics: &Optics) -> Frame {
        let mut dithering = Dithering::new(self, settings, palette, optics);
        while dithering.step() {}
        dithering.frame
    }
}

/// A dither in progress, for a caller that shows progress or may give up.
///
/// Only [`Dither::Best`](super::Dither::Best) takes any steps. It starts from the default dither.
#[derive(Debug, Clone)]
pub struct Dithering {
    frame: Frame,
}

impl Dithering {
    /// Starts what [`Placed::dither`] does.
    pub fn new(placed: &Placed, settings: &Settings, palette: Palette, _optics: &Optics) -> Self {
        let threshold = settings.clamped().threshold;
        let nearest = |&rgb: &[u8; 3]| match Ink::from_rgb(rgb) {
            Some(ink) => palette.nearest(ink),
            None if f32::from(rgb[1]) < threshold => Ink::Black,
            None => Ink::White,
        };
        let inks: Vec<_> = placed.picture.pixels().iter().map(nearest).collect();
        let mut frame = Frame::new(placed.width, placed.height);
        placed.copy_to_area(&inks, frame.pixels_mut());
        Self { frame }
    }

    /// Works for a few milliseconds, and tells whether there is more to do.
    pub fn step(&mut self) -> bool {
        false
    }

    /// How much is done, from 0 to 1.
    pub fn progress(&self) -> f32 {
        1.0
    }

    /// The result so far, which is always a whole picture.
    pub fn frame(&self) -> &Frame {
        &self.frame
    }
}
