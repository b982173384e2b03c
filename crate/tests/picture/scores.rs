//! How far the dots are from the picture, seen on the glass: the RMS CIELAB distance after a
//! Gaussian blur of 1.2 pixels in linear light. The scorer shares no code with the library.

use std::array::from_fn;
use std::fs;

use inkwire::frame::{Frame, Ink, Palette};
use inkwire::picture::{Dither, Picture};

use super::{dithered, picture, support, using};

type Colour = [f64; 3];

const RGB_TO_XYZ: [Colour; 3] =
    [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]];
/// SID's black (13, 3, 0) and red (28, 40, 28) in linear sRGB, relative to its white (65, 0, 0).
const BLACK: Colour = [0.05632, 0.04278, 0.04607];
const RED: Colour = [0.60838, 0.04037, 0.02870];

fn lab(rgb: Colour) -> Colour {
    let [x, y, z] = RGB_TO_XYZ.map(|row| {
        let share = (0..3).map(|i| row[i] * rgb[i]).sum::<f64>() / row.iter().sum::<f64>();
        if share > 216.0 / 24389.0 { share.cbrt() } else { (24389.0 / 27.0 * share + 16.0) / 116.0 }
    });
    [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
}

/// Blurs along the rows, and swaps rows for columns.
fn blur_and_transpose(pixels: &[Colour], width: usize) -> Vec<Colour> {
    let weights: [f64; 11] = from_fn(|i| (-(i as f64 - 5.0).powi(2) / (2.0 * 1.2 * 1.2)).exp());
    let total: f64 = weights.iter().sum();
    let blurred = |row: &[Colour], x: usize| {
        let reflected = |at: usize| if at < 5 { 4 - at } else { (at - 5).min(2 * width + 4 - at) };
        from_fn(|c| (0..11).map(|i| weights[i] * row[reflected(x + i)][c]).sum::<f64>() / total)
    };
    (0..width).flat_map(|x| pixels.chunks(width).map(move |row| blurred(row, x))).collect()
}

fn score(source: &Picture, frame: &Frame, palette: Palette) -> f64 {
    let linear = |code: u8| match f64::from(code) / 255.0 {
        value if value <= 0.04045 => value / 12.92,
        value => ((value + 0.055) / 1.055).powf(2.4),
    };
    let wanted = source.rgb().as_chunks::<3>().0.iter().map(|rgb| {
        let light = rgb.map(linear);
        let luminance = (0..3).map(|i| RGB_TO_XYZ[1][i] * light[i]).sum();
        from_fn(|i| BLACK[i] + (1.0 - BLACK[i]) * if palette == Palette::Bw { luminance } else { light[i] })
    });
    let shown = frame.pixels().iter().map(|ink| match ink {
        Ink::Black => BLACK,
        Ink::Red => RED,
        _ => [1.0; 3],
    });
    let [wanted, shown]: [Vec<Colour>; 2] = [wanted.collect(), shown.collect()].map(|pixels: Vec<Colour>| {
        let across = blur_and_transpose(&pixels, source.width() as usize);
        blur_and_transpose(&across, source.height() as usize).into_iter().map(lab).collect()
    });
    let squares = wanted.as_flattened().iter().zip(shown.as_flattened()).map(|(a, b)| (a - b).powi(2));
    (squares.sum::<f64>() / wanted.len() as f64).sqrt()
}

fn mean_score(pictures: &[Picture], dither: Dither, palette: Palette) -> f64 {
    let scores =
        pictures.iter().map(|picture| score(picture, &dithered(picture, &using(dither), palette), palette));
    scores.sum::<f64>() / pictures.len() as f64
}

fn reference_photos() -> [Picture; 3] {
    let read = |name| fs::read(support::reference("pictures").join(name)).unwrap();
    ["coffee.png", "chelsea.png", "rocket.png"].map(|name| Picture::decode(read(name)).unwrap())
}

#[test]
#[ignore = "needs INKWIRE_REFERENCE"]
fn the_scorer_agrees_with_the_reference_one() {
    let [coffee, ..] = reference_photos();
    let stripes = Frame::from_fn(648, 480, |x, y| Palette::Bwr.inks()[(x + y / 2) as usize % 3]);
    // What tools/score.py prints for the same two pictures.
    assert!((score(&coffee, &stripes, Palette::Bwr) - 36.235).abs() < 0.002);
}

#[test]
#[ignore = "needs INKWIRE_REFERENCE"]
fn the_reference_photos_meet_their_targets() {
    let photos = reference_photos();
    let targets = [
        (Dither::default(), Palette::Bw, 3.6),
        (Dither::default(), Palette::Bwr, 13.8),
        (Dither::Best, Palette::Bw, 3.1),
        (Dither::Best, Palette::Bwr, 13.5),
    ];
    for (dither, palette, target) in targets {
        let score = mean_score(&photos, dither, palette);
        assert!(score <= target, "{dither} scores {score} in {}", palette.name());
    }
}

#[test]
fn colours_that_the_inks_can_mix_are_met_and_best_is_best() {
    let warm =
        [picture(160, 120, |x, y| [x + 60 + y / 4, x + 60 - y / 8, x + 60 - y / 6].map(|code| code as u8))];
    for palette in [Palette::Bw, Palette::Bwr] {
        let (best, default) =
            (mean_score(&warm, Dither::Best, palette), mean_score(&warm, Dither::default(), palette));
        assert!(default < 3.6 && best < 0.9 * default, "{}: {default} and {best}", palette.name());
        for &dither in Dither::ALL.iter().filter(|&&dither| dither != Dither::Threshold) {
            let score = mean_score(&warm, dither, palette);
            assert!(score < 4.5, "{dither} scores {score} in {}", palette.name());
        }
    }
}
