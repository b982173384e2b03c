//! JPEG, through `image`'s decoder but not its wrapper, which fills a damaged picture with grey
//! and flattens CMYK before a profile can be applied.

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::samples::{Layout, Samples};
use super::{Decoded, Format, bytes_at};
use crate::picture::{MAX_SIDE, Picture, PictureError};

pub(super) const EXIF_PREFIX: &[u8] = b"Exif\0\0";

const SOF0: u8 = 0xC0;
const SOF2: u8 = 0xC2;
const RST0: u8 = 0xD0;
const SOI: u8 = 0xD8;
const EOI: u8 = 0xD9;
const SOS: u8 = 0xDA;
const APP1: u8 = 0xE1;

/// The decoder pads a scan that stops short with grey. All ones is never a Huffman code, so it fails
/// on these bytes instead, while a whole scan is over before them.
const END: [u8; 10] = [0xFF, 0, 0xFF, 0, 0xFF, 0, 0xFF, 0, 0xFF, EOI];

pub(super) fn decode(bytes: &[u8]) -> Result<Decoded, PictureError> {
    let Segments { tidied, exif } = Segments::read(bytes)?;
    let side = MAX_SIDE as usize;
    let options = DecoderOptions::default().set_strict_mode(true).set_max_width(side).set_max_height(side);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(tidied), options);
    decoder.decode_headers().map_err(|error| Format::Jpeg.undecodable(error))?;
    let info = decoder.info().expect("the headers are decoded");
    let (layout, colour_space) = match (info.components, decoder.input_colorspace()) {
        (1, _) => (Layout::Grey, ColorSpace::Luma),
        (4, Some(ColorSpace::YCCK)) => (Layout::Ycck, ColorSpace::YCCK),
        (4, _) => (Layout::InvertedCmyk, ColorSpace::CMYK),
        _ => (Layout::Rgb, ColorSpace::RGB),
    };
    decoder.set_options(options.jpeg_set_out_colorspace(colour_space));
    let bytes = decoder.decode().map_err(|error| Format::Jpeg.undecodable(error))?;
    let (width, height) = (info.width.into(), info.height.into());
    Ok(Decoded { width, height, samples: Samples { layout, bytes }, profile: decoder.icc_profile(), exif })
}

struct Segments {
    /// The file without stray bytes between its segments, which are harmless but fail a strict
    /// decoder, and without the video or second picture that phones add after its end.
    tidied: Vec<u8>,
    exif: Option<Vec<u8>>,
}

impl Segments {
    /// Refuses a file that has no end, or whose frame header rules it out.
    fn read(bytes: &[u8]) -> Result<Self, PictureError> {
        let truncated = || Format::Jpeg.truncated();
        let (mut tidied, mut exif) = (vec![0xFF, SOI], None);
        let (mut sampling, mut is_progressive, mut scans) = (Vec::new(), false, 0);
        let mut rest = &bytes[2..];
        loop {
            rest = &rest[next_marker(rest).ok_or_else(truncated)?..];
            let marker = rest[1];
            if marker == EOI {
                check_sampling(&sampling, !is_progressive && scans > 1)?;
                tidied.extend(END);
                return Ok(Self { tidied, exif });
            }
            let mut length = 2 + usize::from(u16::from_be_bytes(bytes_at(rest, 2).ok_or_else(truncated)?));
            let content = rest.get(..length).ok_or_else(truncated)?.get(4..).unwrap_or_default();
            match marker {
                SOF0..=SOF2 => (sampling, is_progressive) = (read_frame(content)?, marker == SOF2),
                0xC3 | 0xC5..=0xC7 => {
                    return Err(PictureError::UnsupportedFormat("a lossless or hierarchical JPEG"));
                }
                0xC9..=0xCF => return Err(PictureError::UnsupportedFormat("an arithmetic-coded JPEG")),
                APP1 if exif.is_none() && content.starts_with(EXIF_PREFIX) => exif = Some(content.to_vec()),
                SOS => {
                    length += next_marker(&rest[length..]).ok_or_else(truncated)?;
                    scans += 1;
                }
                _ => {}
            }
            tidied.extend_from_slice(&rest[..length]);
            rest = &rest[length..];
        }
    }
}

/// The offset of the next marker, other than the restarts inside a scan.
fn next_marker(bytes: &[u8]) -> Option<usize> {
    bytes.windows(2).position(|pair| pair[0] == 0xFF && matches!(pair[1], SOF0..RST0 | EOI..=0xFE))
}

/// Checks a frame header, and gives each component's sampling factors, across and down.
fn read_frame(header: &[u8]) -> Result<Vec<(u8, u8)>, PictureError> {
    let [precision, height_high, height_low, width_high, width_low, _, ref components @ ..] = *header else {
        return Err(Format::Jpeg.undecodable("its frame header is too short"));
    };
    let (width, height) = ([width_high, width_low], [height_high, height_low]);
    Picture::check_size(u16::from_be_bytes(width).into(), u16::from_be_bytes(height).into())?;
    if precision == 12 {
        return Err(PictureError::UnsupportedFormat("a 12-bit JPEG"));
    }
    Ok(components.as_chunks().0.iter().map(|&[_, factors, _]| (factors >> 4, factors & 15)).collect())
}

/// Leaves to the browser the rare layouts that zune-jpeg 0.5 refuses, or scrambles without a word.
fn check_sampling(sampling: &[(u8, u8)], has_separate_scans: bool) -> Result<(), PictureError> {
    let Some(&(across, down)) = sampling.first() else { return Ok(()) };
    let first_is_finest = sampling.iter().all(|other| other.0 <= across && other.1 <= down);
    if first_is_finest && across != 3 && !(has_separate_scans && down > 1) {
        return Ok(());
    }
    Err(PictureError::NeedsBrowser { format: "a JPEG with unusual subsampling", media_type: "image/jpeg" })
}
