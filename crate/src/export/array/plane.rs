//! Packs a frame into the arrays of one polarity and bit order.

use crate::frame::{Frame, Ink, Palette};

/// How a consumer reads bytes. Rows always run from the top, padded with white to whole bytes.
#[derive(Clone, Copy)]
pub(super) struct Packing {
    /// Whether a set bit is ink, rather than white.
    pub set_is_ink: bool,
    /// Whether the leftmost pixel is in the lowest bits.
    pub lsb_first: bool,
}

impl Packing {
    pub(super) fn describe(self, palette: Palette, width: u32) -> String {
        let (bits, values) = match (palette, self.set_is_ink) {
            (Palette::Grey4, _) => (2, "2 bits a pixel, 3 = white"),
            (_, true) => (1, "1 bit a pixel, 1 = ink"),
            (_, false) => (1, "1 bit a pixel, 1 = white"),
        };
        let order = if self.lsb_first { "LSB" } else { "MSB" };
        format!("{values}, leftmost pixel in the {order}, {} bytes a row.", (width * bits).div_ceil(8))
    }
}

/// One array.
pub(super) struct Plane {
    pub name: String,
    /// The ink that it places; black for greys.
    pub ink: Ink,
    pub bytes: Vec<u8>,
}

/// An array for each ink but white, or one of two bits a pixel for greys.
pub(super) fn planes(name: &str, frame: &Frame, palette: Palette, packing: Packing) -> Vec<Plane> {
    if palette == Palette::Grey4 {
        return vec![Plane { name: format!("{name}_grey"), ink: Ink::Black, bytes: greys(frame, packing) }];
    }
    let plane = |&ink: &Ink| {
        let mut bytes =
            frame.pack(frame.area(), |pixel| (palette.nearest(pixel) == ink) == packing.set_is_ink);
        if packing.lsb_first {
            bytes.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        Plane { name: format!("{name}_{}", ink.name()), ink, bytes }
    };
    palette.inks().iter().filter(|&&ink| ink != Ink::White).map(plane).collect()
}

fn greys(frame: &Frame, packing: Packing) -> Vec<u8> {
    let pack = |inks: &[Ink]| {
        (0..4).fold(0, |byte, index| {
            let level = Palette::Grey4.nearest(inks.get(index).copied().unwrap_or_default()).rgb()[0] >> 6;
            byte | level << (2 * if packing.lsb_first { index } else { 3 - index })
        })
    };
    frame.rows().flat_map(|row| row.chunks(4).map(pack)).collect()
}
