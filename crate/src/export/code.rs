//! What every generator of source code needs: harmless names and comments, rows of bytes, templates.

use crate::text::push_hex;

/// A lower-case ASCII identifier made from any text. It always gets a suffix, so it is never a keyword.
pub(super) fn identifier(name: &str) -> String {
    const LONGEST: usize = 32;
    let words: Vec<_> = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|w| !w.is_empty()).collect();
    let mut joined = words.join("_").to_ascii_lowercase();
    joined.truncate(LONGEST);
    match joined.trim_end_matches('_') {
        "" => "image".to_owned(),
        name if name.starts_with(|c: char| c.is_ascii_digit()) => format!("image_{name}"),
        name => name.to_owned(),
    }
}

/// Text that can end no comment, continue no line and form no trigraph, in any language written here.
pub(super) fn comment(text: &str) -> String {
    const LONGEST: usize = 200;
    let is_harmless = |c: char| c.is_alphanumeric() || " !\"%&'()+,-./:;=_°".contains(c);
    let kept: String = text.chars().take(LONGEST).map(|c| if is_harmless(c) { c } else { ' ' }).collect();
    kept.trim().to_owned()
}

/// Each byte as two digits between `before` and `after`.
fn spelled(bytes: &[u8], before: &str, after: &str) -> String {
    let mut digits = String::with_capacity(bytes.len() * 3);
    push_hex(&mut digits, bytes);
    digits.split(' ').skip(1).flat_map(|byte| [before, byte, after]).collect()
}

/// `0x01, 0x02,`, as C and Rust list bytes.
pub(super) fn listed(bytes: &[u8]) -> String {
    spelled(bytes, "0x", ", ").trim_end().to_owned()
}

/// `b"\x01\x02"`, as Python quotes bytes.
pub(super) fn quoted(bytes: &[u8]) -> String {
    format!("b\"{}\"", spelled(bytes, "\\x", ""))
}

/// The bytes that one line of code holds.
pub(super) const ROW_BYTES: usize = 16;

/// Indented lines of bytes, each spelled by `row`.
pub(super) fn rows(bytes: &[u8], indent: &str, row: fn(&[u8]) -> String) -> String {
    bytes.chunks(ROW_BYTES).map(|bytes| format!("{indent}{}\n", row(bytes))).collect()
}

/// Replaces each `@key@` of a template. The values are not searched again.
pub(super) fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let value =
        |key: &str| values.iter().find(|(known, _)| *known == key).expect("tests fill every template").1;
    let pieces = template.split('@').enumerate();
    pieces.map(|(index, piece)| if index % 2 == 0 { piece } else { value(piece) }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_gives_an_identifier() {
        assert_eq!(identifier("My Label (v2)"), "my_label_v2");
        assert_eq!(identifier("2.13\"); system(\"x"), "image_2_13_system_x");
        assert_eq!(identifier("価格"), "image");
    }

    #[test]
    fn a_comment_cannot_be_left() {
        assert_eq!(comment("a */ b\n#include <x> $end ??/\u{202E}\\"), "a  / b  include  x   end   /");
    }
}
