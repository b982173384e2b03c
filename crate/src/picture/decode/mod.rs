//! From a file's bytes to an upright, opaque sRGB picture.

mod bmp;
mod complete;
mod format;
mod icc;
mod jpeg;
mod samples;

use std::borrow::Cow;
use std::io::{Cursor, ErrorKind};

use image::codecs::{gif::GifDecoder, png::PngDecoder, webp::WebPDecoder};
use image::metadata::Orientation;
use image::{ImageDecoder, ImageError, ImageResult, Limits};

use format::Format;
pub(super) use samples::lay_on_white;
use samples::{Layout, Samples};

use super::{MAX_FILE_BYTES, MAX_PIXELS, Picture, PictureError};
use crate::frame::Rotation;

/// The most that a PNG's compressed profile and text may grow to.
const MAX_METADATA_BYTES: u64 = 64 << 20;

/// A file's pixels as it stores them, and what it says about them.
struct Decoded {
    width: u32,
    height: u32,
    samples: Samples,
    profile: Option<Vec<u8>>,
    exif: Option<Vec<u8>>,
}

pub(super) fn decode(whole: Cow<[u8]>) -> Result<Picture, PictureError> {
    let bytes = &whole[..];
    if bytes.len() > MAX_FILE_BYTES {
        return Err(PictureError::FileTooLarge);
    }
    let (format, file) = (Format::of(bytes)?, Cursor::new(bytes));
    let decoded = match format {
        Format::Jpeg => jpeg::decode(bytes)?,
        Format::Png => {
            let decoder = PngDecoder::with_limits(file, memory_limit(MAX_METADATA_BYTES));
            let decoded = read(decoder, format, complete::png(bytes))?;
            // The decoder sees only the chunks before the pixels, and ImageMagick writes this one after.
            let exif = complete::png_chunks(bytes).find(|(name, _)| name == b"eXIf");
            Decoded { exif: exif.map(|(_, exif)| exif.to_vec()), ..decoded }
        }
        Format::Gif => {
            let limits = memory_limit(4 * MAX_PIXELS);
            let decoder = GifDecoder::new(file).and_then(|mut gif| gif.set_limits(limits).map(|()| gif));
            read(decoder, format, complete::gif(bytes))?
        }
        Format::Bmp => bmp::decode(whole)?,
        Format::WebP => read(WebPDecoder::new(file), format, complete::webp(bytes))?,
    };
    let Decoded { width, height, samples, profile, exif } = decoded;
    let picture = Picture::from_rgb(width, height, samples.into_srgb(profile.as_deref()))?;
    let (rotation, mirror) = orientation(exif.as_deref().unwrap_or_default());
    Ok(picture.turned(rotation, mirror))
}

fn memory_limit(bytes: u64) -> Limits {
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(bytes);
    limits
}

/// Takes no memory for pixels until the header is within the limits and the file is known to be whole.
fn read(
    decoder: ImageResult<impl ImageDecoder>,
    format: Format,
    is_whole: bool,
) -> Result<Decoded, PictureError> {
    let refusal = |error| match error {
        _ if !is_whole => format.truncated(),
        ImageError::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => format.truncated(),
        ImageError::Decoding(error) => match std::error::Error::source(&error) {
            Some(cause) => format.undecodable(cause),
            None => format.undecodable(error),
        },
        error => format.undecodable(error),
    };
    let mut decoder = decoder.map_err(refusal)?;
    let (width, height) = decoder.dimensions();
    Picture::check_size(width, height)?;
    if !is_whole {
        return Err(format.truncated());
    }
    // Broken metadata does not spoil the pixels.
    let (profile, exif) = (decoder.icc_profile().ok().flatten(), decoder.exif_metadata().ok().flatten());
    let colour = decoder.color_type();
    let mut bytes = vec![0; decoder.total_bytes() as usize];
    decoder.read_image(&mut bytes).map_err(refusal)?;
    if colour.bytes_per_pixel() > colour.channel_count() {
        samples::narrow(&mut bytes);
    }
    let layout = match (colour.has_color(), colour.has_alpha()) {
        (false, false) => Layout::Grey,
        (false, true) => Layout::GreyAlpha,
        (true, false) => Layout::Rgb,
        (true, true) => Layout::Rgba,
    };
    Ok(Decoded { width, height, samples: Samples { layout, bytes }, profile, exif })
}

/// The turn, and whether a mirroring follows it, that makes the picture upright.
fn orientation(exif: &[u8]) -> (Rotation, bool) {
    match Orientation::from_exif_chunk(exif.strip_prefix(jpeg::EXIF_PREFIX).unwrap_or(exif)) {
        None | Some(Orientation::NoTransforms) => (Rotation::Deg0, false),
        Some(Orientation::Rotate90) => (Rotation::Deg90, false),
        Some(Orientation::Rotate180) => (Rotation::Deg180, false),
        Some(Orientation::Rotate270) => (Rotation::Deg270, false),
        Some(Orientation::FlipHorizontal) => (Rotation::Deg0, true),
        Some(Orientation::Rotate90FlipH) => (Rotation::Deg90, true),
        Some(Orientation::FlipVertical) => (Rotation::Deg180, true),
        Some(Orientation::Rotate270FlipH) => (Rotation::Deg270, true),
    }
}

/// The `N` bytes from `offset` on, if there are so many.
fn bytes_at<const N: usize>(bytes: &[u8], offset: usize) -> Option<[u8; N]> {
    bytes.get(offset..)?.first_chunk().copied()
}
