//! Finds the lists of numbers and the strings of bytes among a file's tokens.

use super::ByteArray;
use crate::import::ImportError;
use crate::import::lex::{self, Class, Token};
use crate::text::quote;

/// Words that stand between an array's name and its `=`.
const ATTRIBUTES: &[&str] = &["PROGMEM", "U8X8_PROGMEM", "U8G_PROGMEM", "__attribute__"];

pub(super) fn arrays(tokens: &[Token<'_>]) -> Result<Vec<ByteArray>, ImportError> {
    // A paste of the numbers alone.
    if tokens.len() > 2 && is_number(&tokens[0]) && tokens[0].text.len() > 2
        || tokens.get(1).is_some_and(|second| second.text == "," && is_number(&tokens[0]))
    {
        return Ok(vec![ByteArray { name: "array".to_owned(), bytes: numbers(tokens, 0)?.0 }]);
    }
    let (mut found, mut name, mut last_name, mut index) = (Vec::new(), None, None, 0);
    let mut is_named = false;
    while let Some(token) = tokens.get(index) {
        let rest = &tokens[index..];
        let previous = index.checked_sub(1).map(|before| &tokens[before]);
        if previous.is_some_and(|previous| previous.line != token.line && token.class == Class::Name) {
            is_named = false;
        }
        let is_subscript = token.text == "["
            && previous.is_some_and(|previous| previous.class == Class::Name || previous.text == "]");
        let first_value = rest.iter().take(4).find(|token| !token.is_any(&["{", "["]));
        let (bytes, length) =
            if token.is_any(&["{", "["]) && !is_subscript && first_value.is_some_and(is_number) {
                numbers(rest, token.line)?
            } else if token.class == Class::Quoted {
                let is_hex = tokens[index.saturating_sub(2)].text == "fromhex";
                strings(rest, is_hex)?
            } else {
                match token.text {
                    "=" => name = last_name,
                    ";" => is_named = false,
                    "[" | ":" => is_named = true,
                    text if token.class == Class::Name && !is_named && !token.is_any(ATTRIBUTES) => {
                        last_name = Some(text)
                    }
                    _ => {}
                }
                (Vec::new(), 1)
            };
        if !bytes.is_empty() {
            found.push(ByteArray { name: name.take().unwrap_or("array").chars().take(60).collect(), bytes });
        }
        index += length;
    }
    Ok(found)
}

fn is_number(token: &Token<'_>) -> bool {
    token.class == Class::Number || token.integer().is_some()
}

fn fault(token: &Token<'_>, problem: &str) -> ImportError {
    let shown = quote(token.text.trim_matches('"'));
    ImportError::Line { line: token.line.into(), cause: format!("{shown} {problem}") }
}

/// The bytes of a list, with any rows within it joined, and its length in tokens.
/// `opened_on` is the line of its bracket, or 0 if it has none.
fn numbers(tokens: &[Token<'_>], opened_on: u32) -> Result<(Vec<u8>, usize), ImportError> {
    let (mut bytes, mut depth) = (Vec::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        match token.text {
            "{" | "[" => depth += 1,
            "}" | "]" if depth <= 1 => return Ok((bytes, index + 1)),
            "}" | "]" => depth -= 1,
            "," => {}
            ";" if opened_on == 0 => {}
            _ => match token.integer().map(u8::try_from) {
                Some(Ok(byte)) => bytes.push(byte),
                Some(Err(_)) => {
                    return Err(fault(token, "does not fit in a byte; only arrays of bytes are read"));
                }
                None => {
                    return Err(fault(token, "is not a byte; write it as 0x00 to 0xFF, with commas between"));
                }
            },
        }
    }
    if opened_on > 0 {
        let cause = "the array that opens here is never closed; is the paste cut short?".to_owned();
        return Err(ImportError::Line { line: opened_on.into(), cause });
    }
    Ok((bytes, tokens.len()))
}

/// The bytes of neighbouring strings, unless they are plain text, and their length in tokens.
fn strings(tokens: &[Token<'_>], is_hex: bool) -> Result<(Vec<u8>, usize), ImportError> {
    let length = tokens.iter().take_while(|token| token.class == Class::Quoted || token.text == "+").count();
    let mut bytes = Vec::new();
    if is_hex || tokens[0].text.starts_with(['b', 'B']) || tokens[0].text.contains("\\x") {
        for token in tokens[..length].iter().filter(|token| token.class == Class::Quoted) {
            let part = token.bytes().and_then(|part| if is_hex { lex::from_hex(&part) } else { Some(part) });
            bytes.extend(part.ok_or_else(|| fault(token, "is not a string of bytes"))?);
        }
    }
    Ok((bytes, length))
}
