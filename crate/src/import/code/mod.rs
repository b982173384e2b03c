//! Driver code: runs a paste of C, C++, Python or Rust as far as it is understood, and lists the rest.

mod meaning;
mod output;
mod parse;
mod run;
mod value;

use std::fmt;

use serde::Serialize;

use super::ImportError;
use super::lex::Token;
use crate::stream::Stream;

/// The tokens that may be run, loops and calls included. A frame sent a byte at a time takes a quarter.
const MOST_WORK: usize = 16_000_000;

/// A stream made from a driver's calls.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct DriverCode {
    /// What the calls send. A comment marks each place where something is left out.
    pub stream: Stream,
    /// The lines that are left out, in order.
    pub skipped: Vec<Skipped>,
}

/// A line that was not understood.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Skipped {
    /// Its number, from 1.
    pub line: u32,
    /// Its text, shortened if it is long.
    pub text: String,
    /// Why it is left out.
    pub reason: String,
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {} was not understood ({}): {}", self.line, self.reason, self.text)
    }
}

pub(super) fn read(source: &str, tokens: &[Token<'_>]) -> Result<DriverCode, ImportError> {
    run::run(&parse::statements(tokens), output::Output::new(source))
}
