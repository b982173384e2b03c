//! From a picture's colours to mixtures of ink, a row at a time.

use super::gamut::Gamut;
use super::inks::{GREYS, Inks, Mix, ONE};
use crate::frame::Palette;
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

fn luminance([r, g, b]: [u8; 3]) -> i32 {
    LUMINANCE[0][usize::from(r)] + LUMINANCE[1][usize::from(g)] + LUMINANCE[2][usize::from(b)]
}

/// A toned picture and the inks that it is to be shown in.
pub(super) struct Mixer<'a> {
    pub inks: &'a Inks,
    picture: Picture,
    scale: Scale,
}

enum Scale {
    Luminance,
    Greys(GreyScale),
    Colours(Gamut),
}

impl<'a> Mixer<'a> {
    pub fn new(picture: Picture, inks: &'a Inks, red_amount: f32) -> Self {
        let scale = match inks.palette {
            Palette::Bw => Scale::Luminance,
            Palette::Grey4 => Scale::Greys(GreyScale::new(inks)),
            Palette::Bwr => Scale::Colours(Gamut::new(inks, red_amount)),
        };
        Self { inks, picture, scale }
    }

    /// A row's worth of room for [`Self::mix_row`].
    pub fn blank_row(&self) -> Vec<Mix> {
        vec![Mix::default(); self.picture.width as usize]
    }

    pub fn mix_row(&self, y: usize, mixes: &mut [Mix]) {
        let colours = &self.picture.pixels()[y * mixes.len()..];
        let pixels = mixes.iter_mut().zip(colours);
        match &self.scale {
            Scale::Luminance => pixels.for_each(|(mix, &rgb)| mix.white = luminance(rgb)),
            Scale::Greys(greys) => pixels.for_each(|(mix, &rgb)| mix.white = greys.white(luminance(rgb))),
            Scale::Colours(gamut) => pixels.for_each(|(mix, &rgb)| *mix = gamut.mix(rgb, luminance(rgb))),
        }
    }

    /// The share of white in an sRGB grey.
    pub fn white_in_grey(&self, code: u8) -> i32 {
        match &self.scale {
            Scale::Greys(greys) => greys.white(luminance([code; 3])),
            _ => luminance([code; 3]),
        }
    }
}

/// Joins the colours that stand for the four greys to those inks by straight lines in linear light,
/// so that an area of #555555 or #AAAAAA is solid and the tones beside it follow on.
struct GreyScale {
    from: [i32; 4],
    to: [i32; 4],
    /// Out of [`ONE`].
    slopes: [i32; 4],
}

impl GreyScale {
    fn new(inks: &Inks) -> Self {
        let (from, to) = (GREYS.map(|grey| luminance(grey.rgb())), inks.greys);
        let slope = |i: usize| (to[i + 1] - to[i]) * ONE / (from[i + 1] - from[i]);
        Self { from, to, slopes: [slope(0), slope(1), slope(2), 0] }
    }

    fn white(&self, luminance: i32) -> i32 {
        let below: usize = self.from[1..].iter().map(|&grey| usize::from(luminance >= grey)).sum();
        self.to[below] + (luminance - self.from[below]) * self.slopes[below] / ONE
    }
}
