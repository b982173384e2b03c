//! The methods in which a pixel depends on its own colour alone: threshold, Bayer and blue noise.

use super::Rows;
use super::inks::{GREYS, Mix, ONE};
use super::mix::Mixer;
use crate::frame::{Ink, Palette, Rect};

const SIDE: usize = 64;
const CELLS: usize = SIDE * SIDE;

/// A square tile of ranks below [`CELLS`]: the order in which its pixels turn white.
type Screen = [u16; CELLS];

pub(super) static BLUE_NOISE: Screen = include!(concat!(env!("OUT_DIR"), "/blue_noise.rs"));

/// Bayer's 16x16 matrix, tiled. A smaller one has too few levels for shadows in linear light.
pub(super) static BAYER: Screen = {
    let mut screen = [0; CELLS];
    let mut cell = 0;
    while cell < CELLS {
        let (x, y) = (cell % SIDE, cell / SIDE);
        let (mut rank, mut bit) = (0, 0);
        while bit < 4 {
            rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | y >> bit & 1;
            bit += 1;
        }
        screen[cell] = ((2 * rank + 1) * CELLS / 512) as u16;
        cell += 1;
    }
    screen
};

/// The screen is anchored to the frame, so it stays put when the picture's margins change.
pub(super) fn screen(mixer: &Mixer, screen: &Screen, area: Rect, rows: Rows) {
    let inks = mixer.inks;
    each_pixel(mixer, rows, |x, y, mix| {
        let rank = screen[(y + area.y as usize) % SIDE * SIDE + (x + area.x as usize) % SIDE];
        let level = (2 * i32::from(rank) + 1) * (ONE / CELLS as i32 / 2);
        if inks.palette == Palette::Grey4 {
            let below = inks.grey_below(mix.white);
            let (dark, light) = (inks.greys[below], inks.greys[below + 1]);
            return GREYS[below + usize::from((mix.white - dark) * ONE > level * (light - dark))];
        }
        // White and red fill the screen from its two ends, where dots are the most evenly spread.
        [Ink::White, Ink::Black, Ink::Red]
            [usize::from(level >= mix.white) + usize::from(level >= ONE - mix.red)]
    });
}

/// With four greys, `code` moves each of the three thresholds between its two greys.
pub(super) fn threshold(mixer: &Mixer, code: f32, rows: Rows) {
    let inks = mixer.inks;
    if inks.palette == Palette::Grey4 {
        let level = |step: usize| {
            let code = GREYS[step].rgb()[0] + (code.ceil() as u8).div_ceil(3);
            mixer.white_in_grey(code).max(inks.greys[step] + 1)
        };
        let levels = [0, 1, 2].map(level);
        each_pixel(mixer, rows, |_, _, mix| {
            GREYS[levels.iter().filter(|&&level| mix.white >= level).count()]
        });
    } else {
        let level = mixer.white_in_grey(code.ceil() as u8).max(1);
        each_pixel(mixer, rows, |_, _, mix: Mix| {
            // The red ink is so dark that even pink is half made of it.
            if mix.red > mix.black().max(3 * mix.white) {
                Ink::Red
            } else if mix.white * ONE >= level * (ONE - mix.red) {
                Ink::White
            } else {
                Ink::Black
            }
        });
    }
}

fn each_pixel(mixer: &Mixer, rows: Rows, ink_at: impl Fn(usize, usize, Mix) -> Ink) {
    let mut mixes = mixer.blank_row();
    for (y, row) in rows.into_iter().enumerate() {
        mixer.mix_row(y, &mut mixes);
        for (x, (ink, &mix)) in row.iter_mut().zip(&mixes).enumerate() {
            *ink = ink_at(x, y, mix);
        }
    }
}
