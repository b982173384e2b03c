//! Writes a stream in the canonical form of `.epd`.

use std::fmt;

use super::{Op, Stream};
use crate::text::push_hex;

const BYTES_PER_LINE: usize = 32;

pub(super) fn line_count(op: &Op) -> u32 {
    op.data().len().div_ceil(BYTES_PER_LINE).max(1) as u32
}

/// The operation's lines, without a line ending after the last.
impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = match self {
            Self::Reset => return f.write_str("reset"),
            Self::Wait => return f.write_str("wait"),
            Self::Read(count) => return write!(f, "read {count}"),
            Self::Delay(ms) => return write!(f, "delay {ms}"),
            Self::Command { code, .. } => format!("cmd {code:02X}"),
            Self::Data(_) => "data".to_owned(),
        };
        for (index, bytes) in self.data().chunks(BYTES_PER_LINE).enumerate() {
            if index > 0 {
                text.push_str("\ndata");
            }
            push_hex(&mut text, bytes);
        }
        f.write_str(&text)
    }
}

impl fmt::Display for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "epd 1")?;
        if let Some(id) = &self.panel {
            writeln!(f, "panel {id}")?;
        }
        for index in 0..=self.steps.len() {
            for comment in self.comments_before(index) {
                writeln!(f, "#{}{comment}", if comment.is_empty() { "" } else { " " })?;
            }
            if let Some(step) = self.steps.get(index) {
                writeln!(f, "{}", step.op)?;
            }
        }
        Ok(())
    }
}
