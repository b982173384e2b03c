//! Exports: a stream for anybody's firmware, or its picture for anybody's graphics library.
//!
//! ```
//! use inkwire::export::{Format, Source, export};
//!
//! let stream = "reset\ncmd 12\nwait".parse()?;
//! let text = export(Format::Epd, &Source::new("label").stream(&stream))?;
//! assert_eq!(text, b"epd 1\nreset\ncmd 12\nwait\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod format;
mod png;

pub use format::Format;

use crate::frame::Frame;
use crate::panel::{Mode, Panel};
use crate::stream::Stream;
use crate::text::quote;

/// Why nothing could be exported.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// No format has this name.
    #[error("{} is not a format; use one of {}", quote(.0), Format::names())]
    UnknownFormat(String),
    /// The file name's extension stands for no one format.
    #[error("the name {} does not tell the format; give --format with one of {}", quote(.0), Format::names())]
    UnknownExtension(String),
    /// The [`Source`] lacks something that the format is made from.
    #[error("the {format} format needs {what}")]
    Missing {
        /// The format that was asked for.
        format: Format,
        /// What it needs.
        what: &'static str,
    },
    /// The format cannot hold this stream or picture.
    #[error("{0}")]
    Unsuitable(String),
}

/// What an export is made from. Each format takes the parts that it needs.
#[derive(Debug, Clone, Copy)]
pub struct Source<'a> {
    name: &'a str,
    panel: Option<&'a Panel>,
    stream: Option<&'a Stream>,
    picture: Option<(&'a Frame, Mode)>,
}

impl<'a> Source<'a> {
    /// A source with only a name. Any text will do: generated code gets an identifier made from it.
    pub fn new(name: &'a str) -> Self {
        Self { name, panel: None, stream: None, picture: None }
    }

    /// Sets the panel, which gives the BUSY level, the clock and the packing of planes.
    pub fn panel(self, panel: impl Into<Option<&'a Panel>>) -> Self {
        Self { panel: panel.into(), ..self }
    }

    /// Sets the stream, which every format needs unless it [`is_picture`](Format::is_picture).
    pub fn stream(self, stream: &'a Stream) -> Self {
        Self { stream: Some(stream), ..self }
    }

    /// Sets the picture and its mode. Without it, a picture format shows what the stream leaves on the glass.
    pub fn picture(self, frame: &'a Frame, mode: Mode) -> Self {
        Self { picture: Some((frame, mode)), ..self }
    }
}

/// The bytes of the file.
pub fn export(format: Format, source: &Source<'_>) -> Result<Vec<u8>, ExportError> {
    let missing = |what| ExportError::Missing { format, what };
    match format {
        Format::Epd => Ok(source.stream.ok_or(missing("a stream"))?.to_string().into_bytes()),
        Format::Png => png::write(source.picture.ok_or(missing("a picture"))?.0),
        _ => Err(ExportError::Unsuitable(format!("{format} of {} is not built yet", source.name))),
    }
}
