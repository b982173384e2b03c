//! Pictures, from the bytes of a file to the dots of a frame.

#[path = "../support/mod.rs"]
mod support;

#[cfg(not(target_arch = "wasm32"))]
mod decoding;
#[cfg(not(target_arch = "wasm32"))]
mod dithering;
#[cfg(not(target_arch = "wasm32"))]
mod placing;
mod same_everywhere;
#[cfg(not(target_arch = "wasm32"))]
mod scores;

use inkwire::frame::{Frame, Palette};
use inkwire::panel::Panel;
use inkwire::picture::{Dither, Picture, Settings};

const PALETTES: [Palette; 3] = [Palette::Bw, Palette::Bwr, Palette::Grey4];

fn picture(width: u32, height: u32, colour: impl Fn(u32, u32) -> [u8; 3]) -> Picture {
    let rgb = (0..width * height).flat_map(|i| colour(i % width, i / width)).collect();
    Picture::from_rgb(width, height, rgb).unwrap()
}

fn using(dither: Dither) -> Settings {
    let mut settings = Settings::default();
    settings.dither = dither;
    settings
}

/// The picture at its own size, in the inks of SID's panels.
fn dithered(picture: &Picture, settings: &Settings, palette: Palette) -> Frame {
    let placed = picture.place(&settings.placement, picture.width(), picture.height()).unwrap();
    placed.dither(settings, palette, &Panel::find("js0583hnv03").unwrap().optics)
}
