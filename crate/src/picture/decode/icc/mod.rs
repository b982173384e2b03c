//! Embedded ICC colour profiles, as far as it takes to bring a picture to sRGB.
//!
//! A colour management library would add 107 KB to the page's download, and give other pixels on
//! other processors. The tests hold this to LittleCMS's results.

mod curve;
mod table;

use curve::Curve;
use table::Table;

use super::bytes_at;
use crate::picture::colour::{LINEAR, Vector, code_of_step, dot, each, to_code, to_step, transform};

/// The white of the profile connection space.
const D50: Vector = [0.9642, 1.0, 0.8249];
/// From XYZ under that white to linear sRGB, with Bradford's adaptation.
const XYZ_TO_RGB: [Vector; 3] = [
    [3.134_187, -1.617_209, -0.490_694],
    [-0.978_749, 1.916_13, 0.033_433],
    [0.071_964, -0.228_994, 1.405_754],
];

/// The pixels that go through a matrix together.
const BATCH: usize = 256;

pub(super) enum Profile {
    /// The sRGB code for each grey.
    Grey(Box<[u8; 256]>),
    /// The light of each channel's codes, and a matrix from that to linear sRGB.
    Matrix(Box<[[f32; 256]; 3]>, [Vector; 3]),
    Rgb(Table<3>),
    Cmyk(Table<4>),
}

impl Profile {
    /// Nothing, for a profile that cannot be read or that describes sRGB.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let table = tag(bytes, b"A2B0").or(tag(bytes, b"A2B1"));
        let gives_lab = bytes_at(bytes, 20)? == *b"Lab ";
        match &bytes_at(bytes, 16)? {
            b"GRAY" => Some(Self::Grey(Box::new(light_of_codes(tag(bytes, b"kTRC")?)?.map(to_code)))),
            b"RGB " if tag(bytes, b"rXYZ").is_some() => matrix_profile(bytes),
            b"RGB " => Table::read(table?, gives_lab, [0; 3]).map(Self::Rgb),
            b"CMYK" => Table::read(table?, gives_lab, [255; 4]).map(Self::Cmyk),
            _ => None,
        }
    }

    /// Converts the first three of every `stride` bytes.
    pub fn convert_rgb(&self, bytes: &mut [u8], stride: usize) {
        match self {
            Self::Grey(codes) => map_pixels(bytes, stride, |rgb| rgb.map(|code| codes[usize::from(code)])),
            Self::Matrix(light, matrix) => {
                bytes.chunks_mut(BATCH * stride).for_each(|batch| apply_matrix(batch, stride, light, matrix));
            }
            Self::Rgb(table) => map_pixels(bytes, stride, |rgb| table.to_srgb(rgb)),
            Self::Cmyk(_) => {}
        }
    }
}

fn map_pixels(bytes: &mut [u8], stride: usize, convert: impl Fn([u8; 3]) -> [u8; 3]) {
    for rgb in bytes.chunks_exact_mut(stride).filter_map(<[u8]>::first_chunk_mut) {
        *rgb = convert(*rgb);
    }
}

/// Converts a batch in stages, so that all but the look-ups is SIMD.
#[inline(never)]
fn apply_matrix(batch: &mut [u8], stride: usize, light: &[[f32; 256]; 3], matrix: &[Vector; 3]) {
    let (mut lights, mut steps) = ([[0.0; BATCH]; 3], [[0; BATCH]; 3]);
    for (i, pixel) in (0..BATCH).zip(batch.chunks_exact(stride)) {
        for channel in 0..3 {
            lights[channel][i] = light[channel][usize::from(pixel[channel])];
        }
    }
    for (steps, &row) in steps.iter_mut().zip(matrix) {
        for (i, step) in steps.iter_mut().enumerate() {
            *step = to_step(dot(row, [lights[0][i], lights[1][i], lights[2][i]]));
        }
    }
    for (i, pixel) in (0..BATCH).zip(batch.chunks_exact_mut(stride)) {
        for channel in 0..3 {
            pixel[channel] = code_of_step(steps[channel][i]);
        }
    }
}

fn matrix_profile(bytes: &[u8]) -> Option<Profile> {
    let primary = |name| Some(transform(&XYZ_TO_RGB, numbers(tag(bytes, name)?, 8)?));
    let primaries = [primary(b"rXYZ")?, primary(b"gXYZ")?, primary(b"bXYZ")?];
    // Each row adds up to one exactly, so that greys stay grey.
    let matrix = [0, 1, 2].map(|row| {
        let white: f32 = primaries.iter().map(|primary| primary[row]).sum();
        each(|column| primaries[column][row] / white)
    });
    let channel = |name| light_of_codes(tag(bytes, name)?);
    let light = [channel(b"rTRC")?, channel(b"gTRC")?, channel(b"bTRC")?];

    // The many sRGB profiles differ in their last digits, which must not move a pixel.
    let has_srgb_primaries =
        (0..9).all(|i| (matrix[i / 3][i % 3] - f32::from(u8::from(i / 3 == i % 3))).abs() < 0.005);
    let has_srgb_curves = light
        .iter()
        .all(|light| light.iter().zip(LINEAR).all(|(&a, b)| to_code(a).abs_diff(to_code(b)) <= 1));
    let is_usable = matrix.as_flattened().iter().all(|value| value.is_finite());
    (is_usable && !(has_srgb_primaries && has_srgb_curves)).then(|| Profile::Matrix(Box::new(light), matrix))
}

fn light_of_codes(tag: &[u8]) -> Option<[f32; 256]> {
    let (curve, _) = Curve::read(tag)?;
    Some(std::array::from_fn(|code| curve.at(code as f32 / 255.0)))
}

/// The profile's bytes from the start of a tag's data on.
fn tag<'a>(profile: &'a [u8], name: &[u8; 4]) -> Option<&'a [u8]> {
    let mut entries = profile.get(132..)?.as_chunks::<12>().0.iter().take(count(profile, 128)?);
    profile.get(count(entries.find(|entry| entry.starts_with(name))?, 4)?..)
}

/// A uInt32Number.
fn count(bytes: &[u8], offset: usize) -> Option<usize> {
    bytes_at(bytes, offset).map(|word| u32::from_be_bytes(word) as usize)
}

/// A run of s15Fixed16Numbers.
fn numbers<const N: usize>(bytes: &[u8], offset: usize) -> Option<[f32; N]> {
    let words: &[[u8; 4]; N] = bytes.get(offset..)?.as_chunks().0.first_chunk()?;
    Some(words.map(|word| i32::from_be_bytes(word) as f32 / 65536.0))
}

/// Takes `count` samples of `width` bytes, one or two, off the front of `bytes`, scaled to at most 1.
fn take_samples(bytes: &mut &[u8], count: usize, width: usize) -> Option<Vec<f32>> {
    let samples = bytes.split_off(..count.checked_mul(width)?)?.chunks_exact(width);
    Some(
        samples
            .map(|sample| f32::from(u16::from_be_bytes([sample[0], sample[width - 1]])) / 65535.0)
            .collect(),
    )
}
