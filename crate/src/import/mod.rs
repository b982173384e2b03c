//! Imports: logic captures and driver code become streams, and byte arrays become pictures.
//!
//! ```
//! use inkwire::import::{Channels, Imported, import};
//!
//! let code = std::io::Cursor::new("SendCommand(0x11); SendData(0x03);\nblink();");
//! let Imported::Code(code) = import(code, &Channels::default(), |_| {})? else { unreachable!() };
//! assert_eq!(code.stream.steps()[0].op.to_string(), "cmd 11 03");
//! assert_eq!(code.skipped[0].line, 2);
//! # Ok::<(), inkwire::import::ImportError>(())
//! ```

mod array;
mod capture;
mod code;
mod kind;
mod lex;
mod suggest;

use std::io::{self, Read, Seek, SeekFrom};

pub use array::{ArrayLayout, Arrays, ByteArray};
pub use capture::{Capture, Channels};
pub use code::{DriverCode, Skipped};
pub(crate) use suggest::likely_chips;
pub use suggest::{LikelyPanel, Suggestions, suggest};

use self::kind::Kind;
use crate::stream::{MAX_TEXT_BYTES, ParseError, Stream};
use crate::text::{self, TextError};

/// The largest capture that is read, in bytes of file or of unpacked samples.
pub const MAX_CAPTURE_BYTES: u64 = 8 << 30;
/// The largest piece of source code that is read, in bytes.
pub const MAX_CODE_BYTES: usize = 4 << 20;
/// The most bytes that an imported stream may send. Its text then stays within [`MAX_TEXT_BYTES`].
pub const MAX_WIRE_BYTES: usize = 20 << 20;

/// Why a file could not be imported.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ImportError {
    /// The file could not be read.
    #[error("the file cannot be read: {0}")]
    Io(io::Error),
    /// It should be text and is not.
    #[error(transparent)]
    Text(#[from] TextError),
    /// It is an `.epd` stream with a fault.
    #[error(transparent)]
    Stream(#[from] ParseError),
    /// One line is at fault.
    #[error("line {line}: {cause}")]
    Line {
        /// Its number, from 1.
        line: u64,
        /// What is wrong with it.
        cause: String,
    },
    /// The file as a whole is of no use.
    #[error("{0}")]
    Unusable(String),
    /// The capture is sound, but gives no stream with these channels. Others may do.
    #[error("{cause}")]
    Channels {
        /// What went wrong.
        cause: String,
        /// The capture's channels.
        names: Vec<String>,
        /// Those that were tried.
        tried: Box<Channels>,
    },
}

/// Unwraps an error of this module that had to pass through a reader.
impl From<io::Error> for ImportError {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(Self::Io)
    }
}

fn unusable(cause: impl Into<String>) -> ImportError {
    ImportError::Unusable(cause.into())
}

/// What a file turned out to hold.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Imported {
    /// An `.epd` stream.
    Stream(Stream),
    /// A logic capture.
    Capture(Capture),
    /// A driver's calls.
    Code(DriverCode),
    /// Byte arrays, and no call that sends them.
    Arrays(Arrays),
}

impl Imported {
    /// The stream, unless the file holds arrays.
    pub fn stream(&self) -> Option<&Stream> {
        match self {
            Self::Stream(stream)
            | Self::Capture(Capture { stream, .. })
            | Self::Code(DriverCode { stream, .. }) => Some(stream),
            Self::Arrays(_) => None,
        }
    }

    /// What the user should know of the import, a line each: what was guessed and what was left out.
    pub fn notes(&self) -> Vec<String> {
        match self {
            Self::Capture(capture) => {
                let bus =
                    format!("{}-wire SPI on {}", if capture.three_wire { 3 } else { 4 }, capture.channels);
                [bus].into_iter().chain(capture.notes.iter().cloned()).collect()
            }
            Self::Code(code) => code.skipped.iter().map(Skipped::to_string).collect(),
            Self::Stream(_) | Self::Arrays(_) => Vec::new(),
        }
    }
}

/// Reads an `.epd` stream, a `.sr`, VCD or CSV capture, or source code. The content tells which it is.
///
/// A capture is decoded as it is read, in little memory. `channels` overrides the search for its
/// pins, and `progress` hears the share of the file that has been read, from 0 to 1.
pub fn import(
    mut file: impl Read + Seek,
    channels: &Channels,
    mut progress: impl FnMut(f32),
) -> Result<Imported, ImportError> {
    read(&mut file, channels, &mut progress)
}

/// Lets the readers be compiled once, whatever the kind of file.
trait File: Read + Seek {}
impl<F: Read + Seek> File for F {}

fn read(
    file: &mut dyn File,
    channels: &Channels,
    progress: &mut dyn FnMut(f32),
) -> Result<Imported, ImportError> {
    let size = file.seek(SeekFrom::End(0))?;
    file.rewind()?;
    let mut head = Vec::new();
    (&mut *file).take(kind::HEAD_BYTES as u64).read_to_end(&mut head)?;
    file.rewind()?;
    let kind = Kind::of(&head)?;
    let (limit, what) = match kind {
        Kind::Stream => (MAX_TEXT_BYTES as u64, "a stream"),
        Kind::Source => (MAX_CODE_BYTES as u64, "source code"),
        Kind::Sigrok | Kind::Vcd | Kind::Csv => (MAX_CAPTURE_BYTES, "a capture"),
    };
    if size > limit {
        return Err(unusable(format!("the file is over the limit of {} MB for {what}", limit >> 20)));
    }
    let mut file = Metered { file, size, done: 0, progress };
    let mut whole = || {
        let mut bytes = Vec::new();
        file.by_ref().take(limit).read_to_end(&mut bytes).map(|_| bytes)
    };
    Ok(match kind {
        Kind::Stream => Imported::Stream(Stream::from_bytes(&whole()?)?),
        Kind::Source => source(&text::decode(&whole()?)?)?,
        Kind::Sigrok => Imported::Capture(capture::sigrok::read(file, channels)?),
        Kind::Vcd => Imported::Capture(capture::vcd::read(file, channels)?),
        Kind::Csv => Imported::Capture(capture::csv::read(file, &kind::head_text(&head)?, channels)?),
    })
}

/// Source code is a driver if it sends a command, and else a picture if it has an array.
fn source(text: &str) -> Result<Imported, ImportError> {
    let tokens = lex::tokens(text);
    let code = code::read(text, &tokens)?;
    if code.stream.ops().any(|op| op.code().is_some()) {
        return Ok(Imported::Code(code));
    }
    match Arrays::read(text, &tokens)? {
        Some(arrays) => Ok(Imported::Arrays(arrays)),
        None => Err(unusable(format!(
            "found no stream, capture, byte array or call such as SendCommand(0x12){}",
            code.skipped.first().map_or(String::new(), |first| format!("; {first}"))
        ))),
    }
}

/// A file that tells how much of it has been read.
struct Metered<R, F> {
    file: R,
    size: u64,
    done: u64,
    progress: F,
}

impl<R: Read, F: FnMut(f32)> Read for Metered<R, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        let hundredths = |done: u64| (done * 100 / self.size.max(1)).min(100);
        let (before, after) = (hundredths(self.done), hundredths(self.done + count as u64));
        self.done += count as u64;
        if after > before {
            (self.progress)(after as f32 / 100.0);
        }
        Ok(count)
    }
}

impl<R: Seek, F> Seek for Metered<R, F> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}
