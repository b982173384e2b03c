//! Turns the body of a data request into bytes for the panel, a slice at a time, through the history.

use core::ops::Range;

use crate::packed::Token;

/// The position in the ring of data sent since the last command. The ring's length is a power of two.
#[derive(Debug, Default)]
pub(super) struct History {
    end: usize,
    filled: usize,
}

impl History {
    /// Whether every token is whole and copies from within the history, so that a bad body sends nothing.
    pub fn can_unpack(&self, mut body: &[u8], ring_len: usize) -> bool {
        let (mut filled, mut far) = (self.filled, 1);
        while !body.is_empty() {
            let Some(token) = Token::read(&mut body) else { return false };
            filled += token.literals.len();
            let distance = usize::from(token.distance(&mut far));
            if token.copy > 0 && !(1..=filled.min(ring_len)).contains(&distance) {
                return false;
            }
            filled += usize::from(token.copy);
        }
        true
    }
}

/// How far a body has been sent.
#[derive(Debug)]
pub(super) struct Unpacker {
    /// The literals still to send. The next token starts where they end.
    literals: Range<usize>,
    copy: usize,
    distance: usize,
    far: u16,
}

impl Unpacker {
    /// For a body in which this range is the data itself.
    pub fn plain(literals: Range<usize>) -> Self {
        Self { literals, copy: 0, distance: 1, far: 1 }
    }

    /// For a body of tokens.
    pub fn packed() -> Self {
        Self::plain(0..0)
    }

    /// Adds up to `limit` bytes to the history and returns them. There are none when the body is used up.
    pub fn next<'r>(
        &mut self,
        body: &[u8],
        history: &mut History,
        ring: &'r mut [u8],
        limit: usize,
    ) -> &'r [u8] {
        let mask = ring.len() - 1;
        let start = history.end;
        let stop = ring.len().min(start + limit);
        let mut end = start;
        while end < stop {
            if !self.literals.is_empty() {
                let count = self.literals.len().min(stop - end);
                ring[end..end + count].copy_from_slice(&body[self.literals.start..][..count]);
                self.literals.start += count;
                end += count;
            } else if self.copy > 0 {
                let count = self.copy.min(stop - end);
                for at in end..end + count {
                    ring[at] = ring[at.wrapping_sub(self.distance) & mask];
                }
                self.copy -= count;
                end += count;
            } else if !self.take_token(body) {
                break;
            }
        }
        history.end = end & mask;
        history.filled = ring.len().min(history.filled + end - start);
        &ring[start..end]
    }

    fn take_token(&mut self, body: &[u8]) -> bool {
        let mut rest = &body[self.literals.end..];
        let Some(token) = Token::read(&mut rest) else { return false };
        let end = body.len() - rest.len();
        self.literals = end - token.literals.len()..end;
        self.copy = token.copy.into();
        self.distance = token.distance(&mut self.far).into();
        true
    }
}
