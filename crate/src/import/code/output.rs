//! Collects what driver code sends, and the lines that are left out.

use std::collections::BTreeMap;

use super::value::Outcome;
use super::{DriverCode, Skipped};
use crate::import::MAX_WIRE_BYTES;
use crate::stream::{MAX_STEPS, Op, Stream};
use crate::text::{self, printable};

pub(super) struct Output<'a> {
    lines: Vec<&'a str>,
    stream: Stream,
    skipped: BTreeMap<u32, Skipped>,
    /// Whether the last command and all its data so far were understood.
    takes_data: bool,
    is_in_reset: bool,
    wire_bytes: usize,
}

impl<'a> Output<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        Self {
            lines: text::lines(source).map(|(_, line)| line).collect(),
            stream: Stream::default(),
            skipped: BTreeMap::new(),
            takes_data: false,
            is_in_reset: false,
            wire_bytes: 0,
        }
    }

    pub(super) fn push(&mut self, op: Op) -> Outcome<()> {
        match op {
            Op::Data(_) if !self.takes_data => {
                return Err("it follows no command, or bytes that are left out".to_owned());
            }
            Op::Delay(_) if self.is_in_reset => return Ok(()),
            Op::Command { .. } => self.takes_data = true,
            _ => {}
        }
        self.wire_bytes += 1 + op.data().len();
        self.stream.push(op);
        Ok(())
    }

    /// Says that bytes are missing, so that later data does not slip into their place.
    pub(super) fn lose_bytes(&mut self) {
        self.takes_data = false;
    }

    pub(super) fn set_reset_pin(&mut self, is_high: bool) {
        if std::mem::replace(&mut self.is_in_reset, !is_high) && is_high {
            self.stream.push(Op::Reset);
        }
    }

    pub(super) fn comment(&mut self, text: &str) {
        self.stream.comment(text);
    }

    /// Lists a line, once. `in_place` marks the gap in the stream too.
    pub(super) fn skip(&mut self, line: u32, reason: &str, in_place: bool) {
        self.skipped.entry(line).or_insert_with(|| {
            let source = self.lines.get(line as usize - 1).map_or("", |source| source.trim());
            let text: String = source.chars().take(100).map(printable).collect();
            if in_place {
                self.stream.comment(&format!("left out, line {line}: {text}"));
            }
            Skipped { line, text, reason: reason.to_owned() }
        });
    }

    pub(super) fn is_over_limit(&self) -> bool {
        self.wire_bytes > MAX_WIRE_BYTES || self.stream.steps().len() + self.skipped.len() > MAX_STEPS / 10
    }

    pub(super) fn finish(self) -> DriverCode {
        DriverCode { stream: self.stream, skipped: self.skipped.into_values().collect() }
    }
}
