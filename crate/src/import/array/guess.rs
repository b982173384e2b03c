//! Guesses how an array is laid out.

use super::{ArrayLayout, ByteArray, LONGEST_SIDE};
use crate::import::lex::Token;
use crate::panel::Panel;

/// What a file's comments, constants and calls say of its arrays.
#[derive(Debug, Clone)]
pub(super) struct Hints {
    /// Widths, with their heights where those are given.
    sizes: Vec<(u32, Option<u32>)>,
    set_is_ink: Option<bool>,
    lsb_first: bool,
    grey: bool,
}

impl Hints {
    pub(super) fn read(source: &str, tokens: &[Token<'_>]) -> Self {
        let constant = |suffix: &str| {
            tokens.windows(3).find_map(|three| {
                let value = three[1].integer().or(three[2].integer().filter(|_| three[1].text == "="))?;
                u32::try_from(value).ok().filter(|_| three[0].text.to_ascii_lowercase().ends_with(suffix))
            })
        };
        let mut sizes: Vec<_> =
            constant("width").map(|width| (width, constant("height"))).into_iter().collect();
        let written = source.split(|c: char| !c.is_ascii_alphanumeric()).filter_map(|word| {
            let (width, height) = word.trim_end_matches("px").split_once(['x', 'X'])?;
            Some((width.parse().ok().filter(|&width| width > 0)?, Some(height.parse().ok()?)))
        });
        sizes.extend(written.take(16));
        sizes.retain(|(width, _)| (1..=LONGEST_SIDE).contains(width));

        let says = |phrases: &[&str]| phrases.iter().any(|phrase| source.contains(phrase));
        let is_xbm = says(&["_bits[", "_bits [", "drawXB"]);
        let is_white = says(&["1 = white", "3 = white"]);
        Self {
            sizes,
            set_is_ink: (is_white || is_xbm || says(&["1 = ink", "1 = black"])).then_some(!is_white),
            lsb_first: is_xbm || says(&["in the LSB", "MONO_HMSB", "GS2_HMSB"]),
            grey: says(&["2 bits a pixel", "GS2_HMSB", "Gray2"]),
        }
    }
}

fn is_red(array: &ByteArray) -> bool {
    let name = array.name.to_ascii_lowercase();
    let ends_so =
        ["red", "ry", "r", "color", "colour"].iter().any(|word| name.rsplit('_').next() == Some(word));
    ends_so
        || !name.ends_with("black")
            && !name.ends_with("black_bits")
            && (name.split('_').any(|word| word == "red") || array.name.contains("Red"))
}

/// The first of the largest arrays that is not named for red.
pub(super) fn main_array(arrays: &[ByteArray]) -> usize {
    (0..arrays.len())
        .rev()
        .max_by_key(|&index| (arrays[index].bytes.len(), !is_red(&arrays[index])))
        .unwrap_or(0)
}

pub(super) fn layout(
    arrays: &[ByteArray],
    black: usize,
    hints: &Hints,
    panel: Option<&Panel>,
) -> ArrayLayout {
    let main = &arrays[black];
    let red = arrays.iter().position(|array| is_red(array) && array.bytes.len() == main.bytes.len());
    let red = red.filter(|&red| red != black);

    let length = main.bytes.len() as u64;
    let fit = |(width, height): (u32, Option<u32>)| {
        let shapes = [(hints.grey, true), (hints.grey, false), (true, true)];
        shapes.into_iter().map(|(grey, padded)| (width, grey, padded)).find(|&(_, grey, padded)| {
            let row_bits = u64::from(width) << u8::from(grey);
            match height.map(u64::from) {
                Some(height) if padded => row_bits.div_ceil(8) * height == length,
                Some(height) => (row_bits * height).div_ceil(8) == length,
                None => length.is_multiple_of(row_bits.div_ceil(8)),
            }
        })
    };
    let panels = panel.into_iter().chain(Panel::builtin()).map(|panel| (panel.width, Some(panel.height)));
    let (width, grey, padded_rows) = (hints.sizes.iter().copied().chain(panels).find_map(fit))
        .unwrap_or_else(|| (likely_stride(&main.bytes) * (8 >> u8::from(hints.grey)), hints.grey, true));

    // Most of a label is white, and most of a red plane is not red. A photo tells nothing, and gets
    // the controllers' own polarity.
    let set_is_ink = |array: &ByteArray, below_eighths: u64| {
        let set: u64 = array.bytes.iter().map(|byte| u64::from(byte.count_ones())).sum();
        hints.set_is_ink.unwrap_or(set < below_eighths * length)
    };
    ArrayLayout {
        black,
        red,
        width,
        grey,
        set_is_ink: set_is_ink(main, 3),
        set_is_red: set_is_ink(red.map_or(main, |red| &arrays[red]), 4),
        lsb_first: hints.lsb_first,
        padded_rows,
    }
}

/// The length of row, in bytes, at which each row is most like the one above it.
fn likely_stride(bytes: &[u8]) -> u32 {
    let sample = &bytes[..bytes.len().min(1 << 16)];
    let unlikeness = |stride: usize| {
        let differing: u64 =
            sample.iter().zip(&sample[stride..]).map(|(a, b)| u64::from((a ^ b).count_ones())).sum();
        (differing << 16) / (sample.len() - stride) as u64
    };
    // A picture is seldom more than eight times as long as it is wide, or the reverse.
    let square = (bytes.len() / 8).isqrt();
    let strides = (square / 3).max(1)..=(3 * square).min(sample.len() / 2).min(LONGEST_SIDE as usize / 8);
    let stride = strides.min_by_key(|&stride| (!bytes.len().is_multiple_of(stride), unlikeness(stride)));
    stride.unwrap_or(1) as u32
}
