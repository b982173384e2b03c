//! Whether a file holds all that its structure promises. Decoders forgive a missing end, or find
//! it only once they have taken the memory for every pixel.

use std::iter;

use super::bytes_at;

fn little_endian(bytes: &[u8], offset: usize) -> Option<u64> {
    bytes_at(bytes, offset).map(|word| u32::from_le_bytes(word).into())
}

/// The name and content of each whole chunk.
pub(super) fn png_chunks(bytes: &[u8]) -> impl Iterator<Item = ([u8; 4], &[u8])> {
    let mut rest = bytes.get(8..).unwrap_or_default();
    iter::from_fn(move || {
        let (length, name) = (u32::from_be_bytes(bytes_at(rest, 0)?), bytes_at(rest, 4)?);
        let (content, checksum_on) = rest[8..].split_at_checked(length as usize)?;
        rest = checksum_on.get(4..)?;
        Some((name, content))
    })
}

pub(super) fn png(bytes: &[u8]) -> bool {
    png_chunks(bytes).any(|(name, _)| name == *b"IEND")
}

pub(super) fn webp(bytes: &[u8]) -> bool {
    little_endian(bytes, 4).is_some_and(|size| size + 8 <= bytes.len() as u64)
}

/// Some writers leave out the trailer, so the end of any frame will do.
pub(super) fn gif(bytes: &[u8]) -> bool {
    const EXTENSION: u8 = 0x21;
    const FRAME: u8 = 0x2C;
    let palette_length = |flags: u8| if flags & 0x80 == 0 { 0 } else { 6 << (flags & 7) };
    let ends_after_frame = || {
        let (mut at, mut last) = (13 + palette_length(*bytes.get(10)?), EXTENSION);
        while at != bytes.len() {
            last = *bytes.get(at)?;
            at += match last {
                EXTENSION => 2,
                FRAME => 11 + palette_length(*bytes.get(at + 9)?),
                _ => return Some(true),
            };
            while let length @ 1.. = usize::from(*bytes.get(at)?) {
                at += 1 + length;
            }
            at += 1;
        }
        Some(last == FRAME)
    };
    ends_after_frame().unwrap_or(false)
}

/// The file's own size field is often wrong, so the size is worked out from the rest of the header.
pub(super) fn bmp(bytes: &[u8]) -> bool {
    const OS2_HEADER_SIZE: u64 = 12;
    const RUN_LENGTH_CODED: [u64; 2] = [1, 2];
    let field = |offset| little_endian(bytes, offset);
    let end_of_pixels = || {
        let (width, height, depth) = if field(14)? == OS2_HEADER_SIZE {
            (field(18)? & 0xFFFF, field(18)? >> 16, field(22)? >> 16)
        } else if RUN_LENGTH_CODED.contains(&field(30)?) {
            return Some(field(10)? + field(34)?);
        } else {
            (field(18)?, (field(22)? as i32).unsigned_abs().into(), field(26)? >> 16)
        };
        ((width * depth).div_ceil(32) * 4).checked_mul(height)?.checked_add(field(10)?)
    };
    let profile_is_whole = bmp_profile_range(bytes).is_none() || bmp_profile(bytes).is_some();
    end_of_pixels().is_some_and(|end| end <= bytes.len() as u64) && profile_is_whole
}

/// The colour profile that a version 5 header embeds.
pub(super) fn bmp_profile(bytes: &[u8]) -> Option<&[u8]> {
    let (offset, length) = bmp_profile_range(bytes)?;
    bytes[14..].get(offset..)?.get(..length)
}

fn bmp_profile_range(bytes: &[u8]) -> Option<(usize, usize)> {
    let is_embedded = little_endian(bytes, 14)? == 124 && bytes_at(bytes, 70)? == *b"DEBM";
    is_embedded.then_some((little_endian(bytes, 126)? as usize, little_endian(bytes, 130)? as usize))
}
