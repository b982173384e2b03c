//! BMP. The commonest kind is copied row by row, as `image` takes a call for each of its pixels.

use std::io::Cursor;

use image::codecs::bmp::BmpDecoder;

use super::samples::{Layout, Samples};
use super::{Decoded, Format, bytes_at, complete, read};
use crate::picture::{Picture, PictureError};

pub(super) fn decode(bytes: &[u8]) -> Result<Decoded, PictureError> {
    if let Some(decoded) = plain(bytes) {
        return Ok(decoded);
    }
    let decoded = read(BmpDecoder::new(Cursor::new(bytes)), Format::Bmp, complete::bmp(bytes))?;
    Ok(Decoded { profile: complete::bmp_profile(bytes).map(<[u8]>::to_vec), ..decoded })
}

/// A whole file with the 40-byte header and 24 bits a pixel, uncompressed and from the bottom up.
fn plain(file: &[u8]) -> Option<Decoded> {
    const ONE_PLANE_OF_24_BITS: u32 = 24 << 16 | 1;
    let field = |offset| bytes_at(file, offset).map(u32::from_le_bytes);
    let (width, height) = (field(18)?, field(22)?);
    // The negative height of a file from the top down is past the limits here.
    if (field(14)?, field(26)?, field(30)?) != (40, ONE_PLANE_OF_24_BITS, 0)
        || Picture::check_size(width, height).is_err()
    {
        return None;
    }
    let length = width as usize * 3;
    let stride = length.next_multiple_of(4);
    let rows = file.get(field(10)? as usize..)?.get(..stride * height as usize)?.chunks(stride);
    let mut bytes = Vec::with_capacity(length * height as usize);
    for row in rows.rev() {
        let start = bytes.len();
        bytes.extend_from_slice(&row[..length]);
        bytes[start..].as_chunks_mut::<3>().0.iter_mut().for_each(|pixel| pixel.swap(0, 2));
    }
    Some(Decoded {
        width,
        height,
        samples: Samples { layout: Layout::Rgb, bytes },
        profile: None,
        exif: None,
    })
}
