//! The tone controls: sharpen, invert, brightness, contrast and gamma, in that order.

use super::colour::{NEUTRAL_CHROMA, chroma};
use super::{Picture, Settings};

/// The picture with the controls applied. Every curve keeps its ends, so pure inks stay pure.
pub(super) fn apply(picture: &Picture, settings: &Settings) -> Picture {
    let mut toned =
        if settings.sharpen > 0.0 { sharpened(picture, settings.sharpen) } else { picture.clone() };
    if settings.invert {
        for pixel in toned.rgb_mut().as_chunks_mut().0 {
            let [r, g, b] = *pixel;
            let (least, most) = (r.min(g).min(b), r.max(g).max(b));
            *pixel = pixel.map(|value| value - least + (255 - most));
        }
    }
    if (settings.brightness, settings.contrast, settings.gamma) != (0.0, 0.0, 1.0) {
        let mut table: [u8; 256] =
            std::array::from_fn(|code| (curve(code as f32 / 255.0, settings) * 255.0 + 0.5) as u8);
        // A high gamma would magnify the rounding at black.
        (table[0], table[255]) = (0, 255);
        toned = Picture::new(toned.width, toned.height, looked_up(&toned.rgb, &table));
    }
    toned
}

fn looked_up(values: &[u8], table: &[u8; 256]) -> Vec<u8> {
    let pixels = values.as_chunks::<3>().0.iter();
    let look_up = |rgb: &[u8; 3]| [table[rgb[0] as usize], table[rgb[1] as usize], table[rgb[2] as usize]];
    pixels.map(look_up).collect::<Vec<_>>().into_flattened()
}

fn curve(value: f32, settings: &Settings) -> f32 {
    // Brightness moves the white point down, or the black point up, by at most three quarters.
    let gain = libm::exp2f(settings.brightness.abs() / 50.0);
    let value = if settings.brightness >= 0.0 { value * gain } else { 1.0 - (1.0 - value) * gain };

    let from_middle = value.clamp(0.0, 1.0) * 2.0 - 1.0;
    let slope = libm::exp2f(settings.contrast / 40.0);
    // Less contrast bends the curve, since a straight line would turn paper grey.
    let bend = (1.0 - slope).max(0.0) * from_middle.abs();
    let value = (from_middle * slope / (1.0 - bend) + 1.0) / 2.0;

    libm::powf(value.clamp(0.0, 1.0), 1.0 / settings.gamma)
}

/// An unsharp mask over a 3x3 binomial blur. An `amount` of 100 adds the detail four times over.
fn sharpened(picture: &Picture, amount: f32) -> Picture {
    let gain = (amount * 2.56) as i32;
    let (stride, last_row) = (picture.width as usize * 3, picture.height as usize - 1);
    let row = |y: usize| &picture.rgb[y.min(last_row) * stride..][..stride];
    let mut result = picture.clone();
    // Column sums, with the edge pixels repeated.
    let mut sums = vec![0_u16; stride + 6];
    for (y, target) in result.rgb_mut().chunks_mut(stride).enumerate() {
        let rows = row(y.saturating_sub(1)).iter().zip(row(y)).zip(row(y + 1));
        for (sum, ((&above, &here), &below)) in sums[3..].iter_mut().zip(rows) {
            *sum = u16::from(above) + 2 * u16::from(here) + u16::from(below);
        }
        sums.copy_within(3..6, 0);
        sums.copy_within(stride..stride + 3, stride + 3);
        for (value, ((left, middle), right)) in
            target.iter_mut().zip(sums.iter().zip(&sums[3..]).zip(&sums[6..]))
        {
            let detail = 16 * i32::from(*value) - i32::from(left + 2 * middle + right);
            *value = (i32::from(*value) + ((detail * gain + 512) >> 10)).clamp(0, 255) as u8;
        }
        // A grey beside a colour would otherwise take on the opposite hue.
        for (pixel, &source) in target.as_chunks_mut().0.iter_mut().zip(row(y).as_chunks().0) {
            *pixel = if chroma(source) <= NEUTRAL_CHROMA { [pixel[1]; 3] } else { *pixel };
        }
    }
    result
}
