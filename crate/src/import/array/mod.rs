//! Byte arrays in C, Python or Rust, and the picture that they hold under a [`ArrayLayout`].

mod guess;
mod scan;

use serde::{Deserialize, Serialize};

use super::lex::Token;
use super::{ImportError, unusable};
use crate::frame::{Frame, Ink};
use crate::panel::Panel;

/// The most columns, and the most rows.
const LONGEST_SIDE: u32 = 8192;

/// One array of a source file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ByteArray {
    /// Its variable, or `array` if it has none.
    pub name: String,
    /// Its bytes.
    pub bytes: Vec<u8>,
}

/// How bytes become pixels, in rows from the top.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct ArrayLayout {
    /// The index of the array that holds black, or the greys.
    pub black: usize,
    /// The index of the array that holds red, if one does.
    pub red: Option<usize>,
    /// The number of columns.
    pub width: u32,
    /// Whether a pixel has two bits, for four greys, rather than one.
    pub grey: bool,
    /// Whether set bits are ink, rather than white.
    pub set_is_ink: bool,
    /// The same for the red array.
    pub set_is_red: bool,
    /// Whether the leftmost pixel is in the lowest bits of its byte.
    pub lsb_first: bool,
    /// Whether each row begins a new byte.
    pub padded_rows: bool,
}

/// The arrays of one source file, with what its comments and constants say of them.
#[derive(Debug, Clone)]
pub struct Arrays {
    arrays: Vec<ByteArray>,
    hints: guess::Hints,
}

impl Arrays {
    pub(super) fn read(source: &str, tokens: &[Token<'_>]) -> Result<Option<Self>, ImportError> {
        let arrays = scan::arrays(tokens)?;
        Ok((!arrays.is_empty()).then(|| Self { arrays, hints: guess::Hints::read(source, tokens) }))
    }

    /// The arrays in the file's order. There is at least one.
    pub fn arrays(&self) -> &[ByteArray] {
        &self.arrays
    }

    /// The likeliest layout: from the file's own words, else from a panel's size, else from the bytes.
    pub fn guess(&self, panel: Option<&Panel>) -> ArrayLayout {
        self.guess_for(guess::main_array(&self.arrays), panel)
    }

    /// The likeliest layout of the array with this index.
    pub fn guess_for(&self, index: usize, panel: Option<&Panel>) -> ArrayLayout {
        guess::layout(&self.arrays, index.min(self.arrays.len() - 1), &self.hints, panel)
    }

    /// The picture. A last row that is not whole is filled with white.
    pub fn picture(&self, layout: &ArrayLayout) -> Result<Frame, ImportError> {
        let bytes = |index: usize| {
            let array =
                self.arrays.get(index).ok_or_else(|| unusable(format!("there is no array number {index}")));
            array.map(|array| &array.bytes[..])
        };
        let (black, red) = (bytes(layout.black)?, layout.red.map(bytes).transpose()?.unwrap_or_default());
        if !(1..=LONGEST_SIDE).contains(&layout.width) {
            return Err(unusable(format!(
                "the width must be from 1 to {LONGEST_SIDE}, not {}",
                layout.width
            )));
        }
        let depth = 1 + usize::from(layout.grey);
        let row_bits = layout.width as usize * depth;
        let row_bits = if layout.padded_rows { row_bits.next_multiple_of(8) } else { row_bits };
        // Fewer than eight bits at the end are padding.
        let height = (black.len() * 8).saturating_sub(7).div_ceil(row_bits).max(black.len() * 8 / row_bits);
        if height > LONGEST_SIDE as usize {
            return Err(unusable(format!(
                "at a width of {} the picture has {height} rows, over the limit of {LONGEST_SIDE}",
                layout.width
            )));
        }
        let most = (1 << depth) - 1;
        Ok(Frame::from_fn(layout.width, height as u32, |x, y| {
            let bit = y as usize * row_bits + x as usize * depth;
            let shift = if layout.lsb_first { bit % 8 } else { 8 - depth - bit % 8 };
            let ink = |bytes: &[u8], set_is_ink: bool| {
                bytes.get(bit / 8).map_or(0, |byte| (if set_is_ink { *byte } else { !byte }) >> shift & most)
            };
            match ink(black, layout.set_is_ink) {
                _ if ink(red, layout.set_is_red) != 0 => Ink::Red,
                0 => Ink::White,
                darkness if darkness == most => Ink::Black,
                1 => Ink::LightGrey,
                _ => Ink::DarkGrey,
            }
        }))
    }
}
