//! From a picture's colours to mixtures of ink, a row at a time.

use super::gamut::Gamut;
use super::inks::Inks;
use super::{ONE, share_above};
use crate::frame::{Ink, Palette};
use crate::picture::Picture;
use crate::picture::colour::{LINEAR, RGB_TO_XYZ};

/// Codes this near to 0 or 255 count as those, so that a JPEG's white paper gets no specks.
const MARGIN: usize = 2;

/// The share of white that each code of red, green and blue adds. Those of white add up to [`ONE`].
static LUMINANCE: [[i32; 256]; 3] = {
    let mut table = [[0; 256]; 3];
    let mut code = MARGIN + 1;
    while code < 256 {
        let light = ONE as f32 * if code >= 255 - MARGIN { 1.0 } else { LINEAR[code] };
        table[0][code] = (light * RGB_TO_XYZ[1][0] + 0.5) as i32;
        table[2][code] = (light * RGB_TO_XYZ[1][2] + 0.5) as i32;
        table[1][code] = (light + 0.5) as i32 - table[0][code] - table[2][code];
        code += 1;
    }
    table
};

pub(super) const GREYS: [Ink; 4] = [Ink::Black, Ink::DarkGrey, Ink::LightGrey, Ink::White];

/// The mixture for each pixel of a row, out of [`ONE`].
///
/// No method lays a dot of an ink that a pixel's mixture lacks. That is what keeps greys free of
/// red and pure areas clean.
pub(super) struct Mixes {
    /// The place on the [ladder](Mixer::ladder), which has a rung at each multiple of [`ONE`].
    /// Without grey inks, that is the share of white.
    pub light: Vec<i32>,
    /// The share of red, which takes the place of black.
    pub red: Vec<i32>,
}

/// A toned picture, and how its colours are made of a palette's inks.
pub(super) struct Mixer {
    pub palette: Palette,
    picture: Picture,
    gamut: Option<Gamut>,
}

impl Mixer {
    pub fn new(picture: Picture, palette: Palette, inks: &Inks, red_amount: f32) -> Self {
        Self { palette, picture, gamut: (palette == Palette::Bwr).then(|| Gamut::new(inks, red_amount)) }
    }

    /// The neutral inks, from the darkest.
    pub fn ladder(&self) -> &'static [Ink] {
        if self.palette == Palette::Grey4 { &GREYS } else { &[Ink::Black, Ink::White] }
    }

    pub fn width(&self) -> usize {
        self.picture.width as usize
    }

    /// Room for [`Self::mix_row`].
    pub fn blank_row(&self) -> Mixes {
        Mixes { light: vec![0; self.width()], red: vec![0; self.width()] }
    }

    pub fn colours(&self, y: usize) -> &[[u8; 3]] {
        &self.picture.pixels()[y * self.width()..][..self.width()]
    }

    #[inline(never)]
    pub fn mix_row(&self, y: usize, mixes: &mut Mixes) {
        let colours = self.colours(y);
        mixes.light.iter_mut().zip(colours).for_each(|(light, rgb)| *light = luminance(rgb));
        if let Some(gamut) = &self.gamut {
            gamut.mix(colours, &mut mixes.light, &mut mixes.red);
        } else if self.palette == Palette::Grey4 {
            mixes.light.iter_mut().for_each(|light| *light = among_greys(*light));
        }
    }

    /// The place of an sRGB grey on the ladder.
    pub fn light_of_grey(&self, code: u8) -> i32 {
        let luminance = luminance(&[code; 3]);
        if self.palette == Palette::Grey4 { among_greys(luminance) } else { luminance }
    }

    /// The inks in a mixture, as a bit for each discriminant.
    pub fn inks_in(&self, light: i32, red: i32) -> u8 {
        let (rung, share) = ((light / ONE) as usize, share_above(light));
        let bit = |ink: Ink, share: i32| u8::from(share > 0) << ink as u8;
        let lighter = self.ladder().get(rung + 1).map_or(0, |&ink| bit(ink, share));
        lighter | bit(self.ladder()[rung], ONE - share - red) | bit(Ink::Red, red)
    }
}

#[inline(always)]
pub(super) const fn luminance(rgb: &[u8; 3]) -> i32 {
    LUMINANCE[0][rgb[0] as usize] + LUMINANCE[1][rgb[1] as usize] + LUMINANCE[2][rgb[2] as usize]
}

/// #555555 and #AAAAAA stand for the grey inks, so areas of them are solid. A tone between two
/// neighbouring greys mixes those inks in proportion to its linear light.
#[inline(always)]
fn among_greys(luminance: i32) -> i32 {
    const DARK: i32 = self::luminance(&Ink::DarkGrey.rgb());
    const LIGHT: i32 = self::luminance(&Ink::LightGrey.rgb());
    // The slope is rounded up, so that each grey reaches its rung.
    let climbed =
        |from: i32, to: i32| (((luminance - from) * ((ONE << 12) / (to - from) + 1)) >> 12).clamp(0, ONE);
    climbed(0, DARK) + climbed(DARK, LIGHT) + climbed(LIGHT, ONE)
}
