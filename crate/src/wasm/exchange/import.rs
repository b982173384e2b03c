//! The import dialogs' calls.

use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};

use js_sys::{Function, Uint8Array};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::{PngPicture, abridged, resolve};
use crate::import::{ArrayLayout, Channels, ImportError, Imported, Skipped, Suggestions, import, suggest};
use crate::panel::Panel;
use crate::stream::Stream;

/// Each slice costs a round trip to the browser's storage.
const SLICE_BYTES: usize = 4 << 20;

/// A file of the browser's, which `read(start, length)` gives in slices.
struct SlicedFile<'a> {
    read: &'a Function,
    size: u64,
    position: u64,
}

impl Read for SlicedFile<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let slice = self.read.call2(&JsValue::NULL, &(self.position as f64).into(), &buffer.len().into());
        let slice = slice.and_then(JsValue::dyn_into::<Uint8Array>);
        let slice = slice.map_err(|_| io::Error::other("it has been moved or changed"))?;
        let count = buffer.len().min(slice.length() as usize);
        slice.subarray(0, count as u32).copy_to(&mut buffer[..count]);
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for SlicedFile<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => self.size.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

/// What came of an import.
#[derive(Debug, Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Import {
    /// A stream, a capture or driver code.
    Stream(Box<ImportedStream>),
    /// A capture that needs other channels.
    Channels(Box<ChannelProblem>),
    /// Byte arrays.
    Arrays(ImportedArrays),
}

/// A capture's channels, and the pins that they are taken for.
#[derive(Debug, Serialize, Tsify)]
pub struct ChannelChoice {
    names: Vec<String>,
    channels: Channels,
}

/// Why these channels give no stream.
#[derive(Debug, Serialize, Tsify)]
pub struct ChannelProblem {
    problem: String,
    choice: ChannelChoice,
}

/// A stream, and what the user should know before opening it.
#[derive(Debug, Serialize, Tsify)]
pub struct ImportedStream {
    text: String,
    /// The text, cut short.
    head: String,
    summary: String,
    notes: Vec<String>,
    skipped: Vec<Skipped>,
    choice: Option<ChannelChoice>,
    /// The built-in panel that it names, or else the likeliest.
    panel: Option<String>,
    suggestions: Suggestions,
    /// The suggestions in words.
    verdict: String,
}

/// The arrays of a file, and the guess at their layout.
#[derive(Debug, Serialize, Tsify)]
pub struct ImportedArrays {
    arrays: Vec<ArrayInfo>,
    layout: ArrayLayout,
}

/// One array.
#[derive(Debug, Serialize, Tsify)]
pub struct ArrayInfo {
    name: String,
    bytes: usize,
}

impl ImportedStream {
    fn new(stream: &Stream) -> Self {
        let (text, suggestions) = (stream.to_string(), suggest(stream));
        let named = stream.panel().and_then(|id| Panel::find(id).ok()).map(|panel| &panel.id);
        let commands = stream.ops().filter(|op| op.code().is_some()).count();
        Self {
            head: abridged(&text),
            text,
            summary: format!("Commands: {commands}. Data bytes: {}.", stream.wire_bytes() - commands),
            notes: Vec::new(),
            skipped: Vec::new(),
            choice: None,
            panel: named.or(suggestions.panels.first().map(|panel| &panel.id)).cloned(),
            verdict: suggestions.to_string(),
            suggestions,
        }
    }
}

/// Imports a file of `size` bytes. `panel` helps to guess an array's width.
#[wasm_bindgen(js_name = exchangeImport)]
pub fn import_file(
    size: f64,
    #[wasm_bindgen(unchecked_param_type = "(start: number, length: number) => Uint8Array")] read: &Function,
    channels: Ts<Channels>,
    panel: &str,
    #[wasm_bindgen(unchecked_param_type = "(share: number) => void")] progress: &Function,
) -> Result<Ts<Import>, JsError> {
    let file = BufReader::with_capacity(SLICE_BYTES, SlicedFile { read, size: size as u64, position: 0 });
    let imported =
        import(file, &channels.to_rust()?, |share| drop(progress.call1(&JsValue::NULL, &share.into())));
    let stream = |found| Import::Stream(Box::new(found));
    let result = match imported {
        Ok(Imported::Stream(plain)) => stream(ImportedStream::new(&plain)),
        Ok(Imported::Code(code)) => {
            stream(ImportedStream { skipped: code.skipped, ..ImportedStream::new(&code.stream) })
        }
        Ok(Imported::Capture(capture)) => {
            let bus = format!("{}-wire SPI.", if capture.three_wire { 3 } else { 4 });
            let notes = [bus].into_iter().chain(capture.notes).collect();
            let choice = Some(ChannelChoice { names: capture.names, channels: capture.channels });
            stream(ImportedStream { notes, choice, ..ImportedStream::new(&capture.stream) })
        }
        Ok(Imported::Arrays(found)) => {
            let layout = found.guess(Some(&*resolve(panel)?));
            let arrays = found
                .arrays()
                .iter()
                .map(|array| ArrayInfo { name: array.name.clone(), bytes: array.bytes.len() });
            Import::Arrays(ImportedArrays { arrays: arrays.collect(), layout })
        }
        Err(ImportError::Channels { cause, names, tried }) => Import::Channels(Box::new(ChannelProblem {
            problem: cause,
            choice: ChannelChoice { names, channels: *tried },
        })),
        Err(error) => return Err(error.into()),
    };
    Ok(result.into_ts()?)
}

/// The picture in a file's arrays.
#[wasm_bindgen(js_name = exchangeArrayPicture)]
pub fn array_picture(file: &[u8], layout: Ts<ArrayLayout>) -> Result<Ts<PngPicture>, JsError> {
    let Imported::Arrays(arrays) = import(Cursor::new(file), &Channels::default(), |_| {})? else {
        return Err(JsError::new("the file holds no byte array"));
    };
    Ok(PngPicture::new(&arrays.picture(&layout.to_rust()?)?)?.into_ts()?)
}

/// The stream with this panel on its `panel` line.
#[wasm_bindgen(js_name = exchangeSetPanel)]
pub fn set_panel(text: &str, id: &str) -> Result<String, JsError> {
    let mut stream: Stream = text.parse()?;
    stream.set_panel(Some(id));
    Ok(stream.to_string())
}
