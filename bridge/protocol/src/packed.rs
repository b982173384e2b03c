//! The tokens of packed data: an LZ77 in which "one new byte, then as in the row above" takes two bytes.
//!
//! A token sends some literal bytes, then copies bytes from the history: the data sent since the last command,
//! packed or not. A copy may overlap its own output.
//!
//! ```
//! use inkwire_bridge::packed::{Source, Token};
//!
//! let mut body = Vec::new();
//! Token { literals: &[0x33], source: Source::Run, copy: 319 }.write(&mut body);
//! assert_eq!(body, [0x5F, 0x81, 0x30, 0x33]);
//! ```

use crate::fields::Fields;

/// The longest copy of one token.
pub const MAX_COPY: u16 = COPY_ESCAPE + MAX_EXTRA;

const LITERALS_ESCAPE: u16 = 3;
const COPY_ESCAPE: u16 = 15;
const MAX_EXTRA: u16 = 0x7FFF;

/// How far back a token copies from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// As far as the request's last [`Far`](Self::Far), or 1 if it has had none.
    Same,
    /// One byte: the last byte is repeated.
    Run,
    /// From 1 to 255 bytes, at the cost of one byte.
    Near(u8),
    /// From 1 byte to the whole history, at the cost of two bytes. It is remembered for [`Same`](Self::Same).
    Far(u16),
}

/// Literal bytes, then a copy. Either may be empty.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Token<'a> {
    /// The bytes that are sent as they are.
    pub literals: &'a [u8],
    /// Where the copy comes from.
    pub source: Source,
    /// How many bytes are copied, [`MAX_COPY`] at most.
    pub copy: u16,
}

impl<'a> Token<'a> {
    /// How many bytes [`write`](Self::write) adds.
    pub fn encoded_len(&self) -> usize {
        let extra_len = |count: usize, escape: u16| {
            count.checked_sub(escape.into()).map_or(0, |extra| 1 + usize::from(extra >= 0x80))
        };
        let distance_len = match self.source {
            Source::Same | Source::Run => 0,
            Source::Near(_) => 1,
            Source::Far(_) => 2,
        };
        let literals = self.literals.len();
        1 + extra_len(literals, LITERALS_ESCAPE)
            + extra_len(self.copy.into(), COPY_ESCAPE)
            + distance_len
            + literals
    }

    /// Adds it to a request's body.
    ///
    /// # Panics
    /// If the copy is longer than [`MAX_COPY`], or there are more than 32,767 literals.
    pub fn write(&self, body: &mut impl Extend<u8>) {
        assert!(self.copy <= MAX_COPY && self.literals.len() <= MAX_EXTRA.into(), "the token is too long");
        let literals = self.literals.len() as u16;
        let (source, distance, distance_len) = match self.source {
            Source::Same => (0, 0, 0),
            Source::Run => (1, 0, 0),
            Source::Near(distance) => (2, distance.into(), 1),
            Source::Far(distance) => (3, distance, 2),
        };
        body.extend([(source << 6 | literals.min(LITERALS_ESCAPE) << 4 | self.copy.min(COPY_ESCAPE)) as u8]);
        for extra in [literals.checked_sub(LITERALS_ESCAPE), self.copy.checked_sub(COPY_ESCAPE)] {
            match extra {
                None => {}
                Some(extra @ ..0x80) => body.extend([extra as u8]),
                Some(extra) => body.extend((extra | 0x8000).to_be_bytes()),
            }
        }
        body.extend(distance.to_le_bytes().into_iter().take(distance_len));
        body.extend(self.literals.iter().copied());
    }

    /// Takes the first token off `body`, or gives `None` if it holds no whole one.
    pub fn read(body: &mut &'a [u8]) -> Option<Self> {
        let mut fields = Fields(body);
        let head = u16::from(fields.u8()?);
        let literals = read_count(&mut fields, head >> 4 & 3, LITERALS_ESCAPE)?;
        let copy = read_count(&mut fields, head & 15, COPY_ESCAPE)?;
        let source = match head >> 6 {
            0 => Source::Same,
            1 => Source::Run,
            2 => Source::Near(fields.u8()?),
            _ => Source::Far(fields.u16()?),
        };
        let literals = fields.bytes(literals.into())?;
        *body = fields.rest();
        Some(Self { literals, source, copy })
    }

    /// How far back it copies from. `far` is the remembered distance, which starts each request as 1.
    pub fn distance(&self, far: &mut u16) -> u16 {
        match self.source {
            Source::Same => *far,
            Source::Run => 1,
            Source::Near(distance) => distance.into(),
            Source::Far(distance) => {
                *far = distance;
                distance
            }
        }
    }
}

fn read_count(fields: &mut Fields<'_>, short: u16, escape: u16) -> Option<u16> {
    if short < escape {
        return Some(short);
    }
    let first = fields.u8()?;
    Some(escape + if first < 0x80 { first.into() } else { u16::from_be_bytes([first & 0x7F, fields.u8()?]) })
}
