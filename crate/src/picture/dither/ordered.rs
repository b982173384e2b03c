//! The methods in which a pixel depends on its own colour alone: threshold, Bayer and blue noise.

use super::mix::Mixer;
use super::{ONE, Rows, share_above};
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
    let ladder = mixer.ladder();
    each_pixel(mixer, rows, |x, y, light, red| {
        let rank = screen[(y + area.y as usize) % SIDE * SIDE + (x + area.x as usize) % SIDE];
        let level = (2 * i32::from(rank) + 1) * (ONE / CELLS as i32 / 2);
        let neutral = ladder[(light / ONE) as usize + usize::from(share_above(light) > level)];
        // White and red fill the screen from its two ends, where dots are the most evenly spread.
        [neutral, Ink::Red][usize::from(level >= ONE - red)]
    });
}

/// With four greys, `code` moves each of the three thresholds between its two greys.
pub(super) fn threshold(mixer: &Mixer, code: u8, rows: Rows) {
    let ladder = mixer.ladder();
    if mixer.palette == Palette::Grey4 {
        let level = |rung: usize| {
            mixer.light_of_grey(ladder[rung].rgb()[0] + code.div_ceil(3)).max(rung as i32 * ONE + 1)
        };
        let levels = [0, 1, 2].map(level);
        each_pixel(mixer, rows, |_, _, light, _| {
            ladder[levels.iter().filter(|&&level| light >= level).count()]
        });
    } else {
        let level = mixer.light_of_grey(code).max(1);
        each_pixel(mixer, rows, |_, _, white, red| {
            // The red ink is so dark that even pink is half made of it.
            let is_red = red > (ONE - white - red).max(3 * white);
            if is_red { Ink::Red } else { ladder[usize::from(white * ONE >= level * (ONE - red))] }
        });
    }
}

fn each_pixel(mixer: &Mixer, rows: Rows, ink_at: impl Fn(usize, usize, i32, i32) -> Ink) {
    let mut mixes = mixer.blank_row();
    for (y, row) in rows.into_iter().enumerate() {
        mixer.mix_row(y, &mut mixes);
        for (x, (ink, (&light, &red))) in row.iter_mut().zip(mixes.light.iter().zip(&mixes.red)).enumerate() {
            *ink = ink_at(x, y, light, red);
        }
    }
}
