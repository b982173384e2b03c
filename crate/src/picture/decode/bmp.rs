//! BMP. The commonest kind is rearranged in place, as `image` takes a call for each of its pixels.

use std::borrow::Cow;
use std::io::Cursor;

use image::codecs::bmp::BmpDecoder;

use super::samples::{Layout, Samples};
use super::{Decoded, Format, bytes_at, complete, read};
use crate::picture::{Picture, PictureError, simd};

pub(super) fn decode(file: Cow<[u8]>) -> Result<Decoded, PictureError> {
    if let Some(plain) = Plain::of(&file) {
        return Ok(plain.decode(file.into_owned()));
    }
    let decoded = read(BmpDecoder::new(Cursor::new(&file[..])), Format::Bmp, complete::bmp(&file))?;
    Ok(Decoded { profile: complete::bmp_profile(&file).map(<[u8]>::to_vec), ..decoded })
}

/// A whole file with the 40-byte header and 24 bits a pixel, uncompressed and from the bottom up.
struct Plain {
    width: u32,
    height: u32,
    first_pixel: usize,
}

impl Plain {
    fn of(file: &[u8]) -> Option<Self> {
        const ONE_PLANE_OF_24_BITS: u32 = 24 << 16 | 1;
        let field = |offset| bytes_at(file, offset).map(u32::from_le_bytes);
        let (width, height) = (field(18)?, field(22)?);
        // The negative height of a file from the top down is past the limits here.
        let is_plain = (field(14)?, field(26)?, field(30)?) == (40, ONE_PLANE_OF_24_BITS, 0)
            && Picture::check_size(width, height).is_ok()
            && complete::bmp(file);
        is_plain.then_some(Self { width, height, first_pixel: field(10)? as usize })
    }

    fn decode(self, mut bytes: Vec<u8>) -> Decoded {
        let Self { width, height, first_pixel } = self;
        let length = width as usize * 3;
        let mut stored = vec![[0; 3]; width as usize];
        for y in 0..height as usize {
            stored
                .as_flattened_mut()
                .copy_from_slice(&bytes[first_pixel + y * length.next_multiple_of(4)..][..length]);
            let row = bytes[y * length..].as_chunks_mut().0.iter_mut().zip(&stored);
            simd::widest(
                #[inline(always)]
                || {
                    row.for_each(|(rgb, bgr): (&mut [u8; 3], _)| {
                        (rgb[0], rgb[1], rgb[2]) = (bgr[2], bgr[1], bgr[0])
                    })
                },
            );
        }
        bytes.truncate(length * height as usize);
        let mut rows = bytes.chunks_mut(length);
        while let (Some(upper), Some(lower)) = (rows.next(), rows.next_back()) {
            upper.swap_with_slice(lower);
        }
        Decoded { width, height, samples: Samples { layout: Layout::Rgb, bytes }, profile: None, exif: None }
    }
}
