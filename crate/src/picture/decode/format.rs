//! Telling a file's format from its first bytes. Its name plays no part.

use std::fmt::Display;

use super::bytes_at;
use crate::picture::PictureError;

/// How far into a text file its root element is looked for.
const PROLOGUE_BYTES: usize = 4096;

/// The formats that are decoded here.
#[derive(Debug, Clone, Copy)]
pub(super) enum Format {
    Png,
    Jpeg,
    Gif,
    Bmp,
    WebP,
}

impl Format {
    pub fn of(bytes: &[u8]) -> Result<Self, PictureError> {
        let browser = |format, media_type| Err(PictureError::NeedsBrowser { format, media_type });
        let unsupported = |format| Err(PictureError::UnsupportedFormat(format));
        match bytes {
            [] => Err(PictureError::EmptyFile),
            [0x89, b'P', b'N', b'G', ..] => Ok(Self::Png),
            [0xFF, 0xD8, 0xFF, ..] => Ok(Self::Jpeg),
            [b'G', b'I', b'F', b'8', ..] => Ok(Self::Gif),
            // The header's size, in four bytes, tells a bitmap from a text that begins "BM".
            [b'B', b'M', ..] if bytes_at(bytes, 15).is_none_or(|high| high == [0; 3]) => Ok(Self::Bmp),
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Ok(Self::WebP),
            _ if has_brand(bytes, &[b"avif", b"avis"]) => browser("AVIF", "image/avif"),
            _ if has_brand(bytes, &[b"heic", b"heix", b"hevc", b"mif1"]) => browser("HEIC", "image/heic"),
            [0xFF, 0x0A, ..] | [0, 0, 0, 12, b'J', b'X', b'L', ..] => browser("JPEG XL", "image/jxl"),
            [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => browser("TIFF", "image/tiff"),
            [0, 0, 1, 0, 1..=255, 0, ..] => browser("ICO", "image/x-icon"),
            _ if is_svg(bytes) => browser("SVG", "image/svg+xml"),
            [b'%', b'P', b'D', b'F', ..] => unsupported("a PDF document"),
            [b'8', b'B', b'P', b'S', ..] => unsupported("a Photoshop document"),
            [b'P', b'1'..=b'7', b'\n' | b'\r' | b' ', ..] => unsupported("a Netpbm picture"),
            _ => Err(PictureError::UnknownFormat),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Png => "PNG",
            Self::Jpeg => "JPEG",
            Self::Gif => "GIF",
            Self::Bmp => "BMP",
            Self::WebP => "WebP",
        }
    }

    pub fn truncated(self) -> PictureError {
        PictureError::Truncated(self.name())
    }

    pub fn undecodable(self, cause: impl Display) -> PictureError {
        let cause = cause.to_string().trim_matches(|c: char| c == '"' || c.is_whitespace()).into();
        PictureError::Undecodable { format: self.name(), cause }
    }
}

/// Whether an ISO media file lists one of these brands.
fn has_brand(bytes: &[u8], brands: &[&[u8; 4]]) -> bool {
    let [0, 0, 0, size, b'f', b't', b'y', b'p', ..] = *bytes else { return false };
    let header = bytes.get(..size.into()).unwrap_or(bytes);
    header.as_chunks().0.iter().any(|word| brands.contains(&word))
}

/// Whether the first element, after any declaration, document type and comments, is `svg`.
fn is_svg(bytes: &[u8]) -> bool {
    // Dropping all but ASCII reads UTF-16 and byte-order marks well enough.
    let ascii = bytes.iter().take(PROLOGUE_BYTES).filter(|byte| byte.is_ascii_graphic());
    let text: String = ascii.map(|&byte| char::from(byte)).collect();
    let mut rest = text.as_str();
    while rest.starts_with("<?") || rest.starts_with("<!") {
        let end = if rest.starts_with("<!--") { "-->" } else { ">" };
        if rest.starts_with("<!DOCTYPEsvg") {
            return true;
        }
        rest = rest.split_once(end).unwrap_or_default().1;
    }
    rest.starts_with("<svg")
}
