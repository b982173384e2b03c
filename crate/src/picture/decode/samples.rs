//! From the samples that a file stores to opaque sRGB, in place wherever the result is no larger.

use super::icc::Profile;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    Grey,
    GreyAlpha,
    Rgb,
    Rgba,
    /// As Adobe stores it in a JPEG, with 255 for no ink.
    InvertedCmyk,
    /// C, M and Y as if they were the R, G and B of a JPEG, then K inverted.
    Ycck,
}

/// Pixels of one byte a channel.
pub(super) struct Samples {
    pub layout: Layout,
    pub bytes: Vec<u8>,
}

impl Samples {
    /// A profile that is broken, or is for other channels, is ignored, as browsers do.
    pub fn into_srgb(self, profile: Option<&[u8]>) -> Vec<u8> {
        let Self { layout, mut bytes } = self;
        let profile = profile.and_then(Profile::read);
        match layout {
            Layout::Grey => bytes = bytes.into_iter().flat_map(|grey| [grey; 3]).collect(),
            Layout::GreyAlpha => {
                bytes = bytes.as_chunks().0.iter().flat_map(|&[v, alpha]| [v, v, v, alpha]).collect()
            }
            Layout::Rgb | Layout::Rgba => {}
            Layout::InvertedCmyk => return print(bytes, profile, |inverted| inverted.map(|value| !value)),
            Layout::Ycck => return print(bytes, profile, ycck_to_cmyk),
        }
        let has_alpha = matches!(layout, Layout::GreyAlpha | Layout::Rgba);
        if let Some(profile) = profile {
            profile.convert_rgb(&mut bytes, 3 + usize::from(has_alpha));
        }
        if has_alpha { lay_on_white(bytes) } else { bytes }
    }
}

/// Rounds samples of 16 bits, in this machine's byte order, to 8.
pub(super) fn narrow(bytes: &mut Vec<u8>) {
    shrink(bytes, |sample| [((u32::from(u16::from_ne_bytes(sample)) + 128) / 257) as u8]);
}

/// Blends the encoded values, as browsers and picture editors do.
pub(in crate::picture) fn lay_on_white(mut rgba: Vec<u8>) -> Vec<u8> {
    shrink(&mut rgba, |[r, g, b, alpha]| [r, g, b].map(|value| !multiply(!value, alpha)));
    rgba
}

/// The colours that inks make on paper. With no profile the inks are taken as ideal.
fn print(mut bytes: Vec<u8>, profile: Option<Profile>, to_cmyk: fn([u8; 4]) -> [u8; 4]) -> Vec<u8> {
    match profile {
        Some(Profile::Cmyk(table)) => shrink(&mut bytes, |pixel| table.to_srgb(to_cmyk(pixel))),
        _ => shrink(&mut bytes, |pixel| {
            let [c, m, y, k] = to_cmyk(pixel);
            [c, m, y].map(|ink| multiply(!ink, !k))
        }),
    }
    bytes
}

/// JFIF's equations.
fn ycck_to_cmyk([y, cb, cr, k]: [u8; 4]) -> [u8; 4] {
    let (y, cb, cr) = (f32::from(y) + 0.5, f32::from(cb) - 128.0, f32::from(cr) - 128.0);
    [(y + 1.402 * cr) as u8, (y - 0.344_136 * cb - 0.714_136 * cr) as u8, (y + 1.772 * cb) as u8, !k]
}

/// The product of two shares of 255.
fn multiply(a: u8, b: u8) -> u8 {
    ((u16::from(a) * u16::from(b) + 127) / 255) as u8
}

fn shrink<const FROM: usize, const TO: usize>(bytes: &mut Vec<u8>, convert: impl Fn([u8; FROM]) -> [u8; TO]) {
    let count = bytes.len() / FROM;
    for index in 0..count {
        bytes.as_chunks_mut().0[index] = convert(bytes.as_chunks().0[index]);
    }
    bytes.truncate(count * TO);
    bytes.shrink_to_fit();
}
