//! Text as people save it: UTF-8 or UTF-16, with or without a byte-order mark, any line ending.

use std::borrow::Cow;

/// A file that should be text is not.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TextError {
    /// The bytes hold a NUL, as no text file does.
    #[error("this is a binary file, not text")]
    Binary,
    /// The bytes begin as UTF-16 and do not go on so.
    #[error("this UTF-16 file is damaged or cut short; save it again as UTF-8")]
    BrokenUtf16,
}

/// Decodes a text file, without its byte-order mark.
///
/// Bytes of a legacy code page become U+FFFD. The formats read here are ASCII outside their
/// comments, so such a byte is either harmless or refused by the parser with its line.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8_lossy(rest),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [1..=0x7F, 0, 1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0, 1..=0x7F, 0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => String::from_utf8_lossy(bytes),
    };
    if text.contains('\0') { Err(TextError::Binary) } else { Ok(text) }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>, TextError> {
    let (pairs, []) = bytes.as_chunks() else { return Err(TextError::BrokenUtf16) };
    char::decode_utf16(pairs.iter().copied().map(unit))
        .collect::<Result<String, _>>()
        .map(Cow::Owned)
        .map_err(|_| TextError::BrokenUtf16)
}

/// The lines of a text with their numbers from 1. LF, CRLF and a lone CR each end a line.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (u32, &str)> {
    (1..).zip(text.lines().flat_map(|line| line.split('\r')))
}

/// A piece of the user's input, short and printable enough to stand in a message.
pub(crate) fn quote(input: &str) -> String {
    const MOST: usize = 40;
    let mut shown: String = input.chars().take(MOST).map(printable).collect();
    if input.chars().nth(MOST).is_some() {
        shown.push('…');
    }
    format!("\"{shown}\"")
}

/// A space in place of anything that could end a line or steer a terminal.
pub(crate) fn printable(c: char) -> char {
    if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') { ' ' } else { c }
}

/// Bytes as the stream format writes them: `01 C7 00`.
pub(crate) fn hex(bytes: &[u8]) -> String {
    let mut out = String::with_capacity(bytes.len() * 3);
    push_hex(&mut out, bytes);
    out.trim_start().to_owned()
}

/// Appends each byte as a space and two upper-case digits.
pub(crate) fn push_hex(out: &mut String, bytes: &[u8]) {
    const DIGITS: &[u8; 16] = b"0123456789ABCDEF";
    let spell = |&byte: &u8| [b' ', DIGITS[usize::from(byte >> 4)], DIGITS[usize::from(byte & 15)]];
    let spelt: Vec<[u8; 3]> = bytes.iter().map(spell).collect();
    out.push_str(str::from_utf8(spelt.as_flattened()).expect("digits and spaces are ASCII"));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "epd 1 # 25 °C";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [
            [b"\xEF\xBB\xBF", text.as_bytes()].concat(),
            [&[0xFF, 0xFE], &little[..]].concat(),
            [&[0xFE, 0xFF], &big[..]].concat(),
            little,
            big,
        ] {
            assert_eq!(decode(&bytes).unwrap(), text);
        }
    }

    #[test]
    fn binary_and_cut_files_are_named() {
        assert_eq!(decode(b"\x89PNG\r\n\x1a\n\0\0"), Err(TextError::Binary));
        assert_eq!(decode(b"\xFF\xFEa\0b"), Err(TextError::BrokenUtf16));
    }

    #[test]
    fn every_line_ending_counts_once() {
        assert_eq!(lines("a\r\nb\rc\nd").collect::<Vec<_>>(), [(1, "a"), (2, "b"), (3, "c"), (4, "d")]);
    }
}
