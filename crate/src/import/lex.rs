//! Splits C, C++, Python or Rust into tokens, without knowing which it is.

use crate::text;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Name,
    Number,
    /// A string with its quotes, and its `b` if it has one.
    Quoted,
    /// A preprocessor keyword, without its `#`.
    Directive,
    Mark,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Token<'a> {
    pub class: Class,
    pub text: &'a str,
    pub line: u32,
    /// The width of its line's indentation.
    pub indent: u16,
}

const PAIRS: &[&str] = &[
    "<<=", ">>=", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "++", "--", "->", "::", "..", "//", "+=",
    "-=", "*=", "/=", "|=", "&=", "^=", "%=",
];
const DIRECTIVES: &[&str] =
    &["define", "undef", "include", "pragma", "if", "ifdef", "ifndef", "elif", "else", "endif", "error"];

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Comments are left out, but for one that is never closed: that becomes a mark, so that it is noticed.
pub(super) fn tokens(source: &str) -> Vec<Token<'_>> {
    let is_python = (source.contains("self.") || source.contains("def ")) && !source.contains(");");
    let mut tokens = Vec::new();
    let mut open_comment: Option<(&str, Token<'_>)> = None;
    for (line, content) in text::lines(source) {
        let margin = content.chars().take_while(|c| c.is_whitespace());
        let indent =
            margin.fold(0_u16, |width, c| if c == '\t' { width | 7 } else { width }.saturating_add(1));
        let mut rest = content;
        loop {
            if let Some((closer, _)) = open_comment {
                let Some((_, after)) = rest.split_once(closer) else { break };
                (rest, open_comment) = (after, None);
            }
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\\'));
            let token = |class, text| Token { class, text, line, indent };
            let comments = [("/*", "*/"), ("\"\"\"", "\"\"\""), ("'''", "'''")];
            if let Some((opener, closer)) = comments.into_iter().find(|(opener, _)| rest.starts_with(opener))
            {
                open_comment = Some((closer, token(Class::Mark, opener)));
                rest = &rest[opener.len()..];
                continue;
            }
            if let Some(after) = rest.strip_prefix('#') {
                let Some(word) = directive(after).filter(|_| !is_python) else { break };
                tokens.push(token(Class::Directive, word));
                rest = &after.trim_start()[word.len()..];
                continue;
            }
            if rest.is_empty() || rest.starts_with("//") && !is_python {
                break;
            }
            let (class, length) = measure(rest);
            tokens.push(token(class, &rest[..length]));
            rest = &rest[length..];
        }
    }
    tokens.extend(open_comment.map(|(_, opener)| opener));
    tokens
}

/// The keyword after a `#`, unless that opens a comment such as `# if busy`.
fn directive(after_hash: &str) -> Option<&str> {
    let word = after_hash.split(|c| !is_word(c)).next()?;
    DIRECTIVES.contains(&word).then_some(word)
}

/// The class and length of the token that `rest` begins with.
fn measure(rest: &str) -> (Class, usize) {
    let word = |from: usize| rest[from..].find(|c| !is_word(c)).map_or(rest.len(), |length| from + length);
    let quote_at = usize::from(rest.starts_with(['b', 'B']));
    let is_lifetime = rest.starts_with("'static");
    if let Some(quote @ (b'"' | b'\'')) = rest.as_bytes().get(quote_at).copied().filter(|_| !is_lifetime) {
        let mut is_escaped = false;
        let end = rest.bytes().skip(quote_at + 1).position(|byte| {
            !std::mem::replace(&mut is_escaped, false) && {
                is_escaped = byte == b'\\';
                byte == quote
            }
        });
        return end.map_or((Class::Mark, rest.len()), |end| (Class::Quoted, quote_at + end + 2));
    }
    match rest.chars().next().unwrap_or_default() {
        '0'..='9' => match rest.as_bytes()[word(0)..] {
            [b'.', b'0'..=b'9', ..] => (Class::Number, word(word(0) + 1)),
            _ => (Class::Number, word(0)),
        },
        first if is_word(first) => (Class::Name, word(0)),
        first => (
            Class::Mark,
            PAIRS.iter().find(|pair| rest.starts_with(**pair)).map_or(first.len_utf8(), |pair| pair.len()),
        ),
    }
}

impl Token<'_> {
    pub(super) fn is_any(&self, texts: &[&str]) -> bool {
        texts.contains(&self.text)
    }

    /// The value of a whole number in any usual spelling.
    pub(super) fn integer(&self) -> Option<i64> {
        if self.class == Class::Name {
            // Arduino's B01010101, and the letter O that text recognition makes of a datasheet's 0x.
            return match self.text.split_at_checked(2) {
                Some(("B0" | "B1", _)) if self.text.len() == 9 => {
                    i64::from_str_radix(&self.text[1..], 2).ok()
                }
                Some(("Ox" | "OX", digits)) if digits.len() == 2 => i64::from_str_radix(digits, 16).ok(),
                _ => None,
            };
        }
        let text = self.text.to_ascii_lowercase().replace('_', "");
        let text = ["u8", "u16", "u32"].iter().find_map(|suffix| text.strip_suffix(suffix)).unwrap_or(&text);
        let (digits, radix) = match text.trim_end_matches(['u', 'l']).as_bytes() {
            [b'0', b'x', digits @ ..] | [digits @ .., b'h'] => (digits, 16),
            [b'0', b'b', digits @ ..] => (digits, 2),
            [b'0', b'o', digits @ ..] | digits @ [b'0', ..] => (digits, 8),
            digits => (digits, 10),
        };
        i64::from_str_radix(str::from_utf8(digits).ok()?, radix).ok().filter(|_| self.class == Class::Number)
    }

    /// The bytes of a string, if they are ASCII or escaped.
    pub(super) fn bytes(&self) -> Option<Vec<u8>> {
        let quoted = self.text.trim_start_matches(['b', 'B']);
        let mut rest = quoted.get(1..quoted.len().checked_sub(1)?).filter(|_| self.class == Class::Quoted)?;
        let mut bytes = Vec::new();
        while !rest.is_empty() {
            let (byte, length) = match *rest.as_bytes() {
                [b'\\', b'x', ..] => (u8::from_str_radix(rest.get(2..4)?, 16).ok()?, 4),
                [b'\\', b'0'..=b'7', ..] => {
                    let digits =
                        rest[1..].bytes().take(3).take_while(|digit| (b'0'..=b'7').contains(digit)).count();
                    (u8::from_str_radix(&rest[1..=digits], 8).ok()?, 1 + digits)
                }
                [b'\\', letter, ..] => {
                    let index = b"abtnvfr\\'\"".iter().position(|&known| known == letter)?;
                    (b"\x07\x08\t\n\x0B\x0C\r\\'\""[index], 2)
                }
                [byte @ 0..=0x7F, ..] => (byte, 1),
                _ => return None,
            };
            bytes.push(byte);
            rest = &rest[length..];
        }
        Some(bytes)
    }
}

/// The bytes of `"00 ff"`, as Python's `fromhex` takes them.
pub(super) fn from_hex(digits: &[u8]) -> Option<Vec<u8>> {
    let digits =
        digits.iter().filter(|byte| !byte.is_ascii_whitespace()).map(|&byte| char::from(byte).to_digit(16));
    let digits: Vec<u32> = digits.collect::<Option<_>>()?;
    let (pairs, []) = digits.as_chunks() else { return None };
    Some(pairs.iter().map(|[high, low]| (high << 4 | low) as u8).collect())
}
