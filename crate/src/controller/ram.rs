//! A controller's RAM, which remembers where each byte came from, and the counter that walks a window of it.

use super::state::State;
use crate::frame::Rect;
use crate::panel::{Chip, Family, Panel};

/// Where a byte of RAM came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Origin {
    /// The line of the step that wrote it.
    pub line: u32,
    /// Its index in that step's data.
    pub offset: u32,
}

impl Origin {
    const NEVER: Self = Self { line: u32::MAX, offset: u32::MAX };
    /// Written, but not by the current stream.
    pub(crate) const EARLIER: Self = Self { line: 0, offset: 0 };
}

#[derive(Debug, Clone)]
pub(crate) struct Plane {
    pub bytes: Vec<u8>,
    origins: Vec<Origin>,
    /// Whether the last write ran towards lower X, and towards lower Y.
    pub written_backwards: [bool; 2],
}

impl Plane {
    /// RAM powers up with no defined content. The noise is the same every time, so that renders repeat.
    fn noise(size: usize, seed: u32) -> Self {
        let mix = |index: u32| {
            let value = (index ^ seed << 24).wrapping_mul(0x9E37_79B1);
            ((value ^ value >> 15).wrapping_mul(0x85EB_CA77) >> 24) as u8
        };
        Self {
            bytes: (0..size as u32).map(mix).collect(),
            origins: vec![Origin::NEVER; size],
            written_backwards: [false; 2],
        }
    }

    pub(crate) fn origin(&self, index: usize) -> Option<Origin> {
        Some(self.origins[index]).filter(|&origin| origin != Origin::NEVER)
    }

    /// Whether all that was written of this plane is a picture, and the same in the other.
    pub(crate) fn is_copy_of(&self, other: &Self) -> bool {
        let mut written = (0..self.bytes.len()).filter(|&index| self.origin(index).is_some());
        written.clone().all(|index| self.bytes[index] == other.bytes[index])
            && written.clone().any(|index| self.bytes[index] != 0x00)
            && written.any(|index| self.bytes[index] != 0xFF)
    }

    #[inline(always)]
    pub(crate) fn store(&mut self, index: usize, byte: u8, origin: Origin) {
        (self.bytes[index], self.origins[index]) = (byte, origin);
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Ram {
    pub planes: Vec<Plane>,
    /// The bytes in a row.
    pub stride: u32,
    pub rows: u32,
    pub pixels_per_byte: u32,
}

impl Ram {
    pub(crate) fn new(panel: &Panel) -> Self {
        let (width, rows) = match panel.controller {
            // Its RAM's size is not public, so it is taken to be the glass's.
            Chip::Ek79686 => (panel.width, panel.height),
            chip => chip.max_size(),
        };
        let (planes, pixels_per_byte) = if panel.family() == Family::Uc8159 { (1, 2) } else { (2, 8) };
        let stride = width / pixels_per_byte;
        let planes = (1..=planes).map(|seed| Plane::noise((stride * rows) as usize, seed)).collect();
        Self { planes, stride, rows, pixels_per_byte }
    }

    /// The index of the byte in this column of bytes and this row.
    pub(crate) fn index(&self, column: u32, row: u32) -> Option<usize> {
        (column < self.stride && row < self.rows).then(|| (row * self.stride + column) as usize)
    }

    /// The bits of each pixel of a row: plane 0's in bit 0 and plane 1's in bit 1, or the three of a UC8159.
    pub(crate) fn row(&self, y: u32) -> Vec<u8> {
        /// A byte for each bit, from bit 7.
        fn spread(byte: u8) -> u64 {
            u64::from(byte).wrapping_mul(0x8040_2010_0804_0201) >> 7 & 0x0101_0101_0101_0101
        }
        let bytes = |plane: usize| self.planes[plane].bytes[self.row_range(y)].iter();
        if self.planes.len() == 1 {
            return bytes(0).map(|byte| [byte >> 4 & 7, byte & 7]).collect::<Vec<_>>().into_flattened();
        }
        let pixels =
            bytes(0).zip(bytes(1)).map(|(&low, &high)| (spread(low) | spread(high) << 1).to_le_bytes());
        pixels.collect::<Vec<_>>().into_flattened()
    }

    /// Whether every byte of this row of a plane has been written.
    pub(crate) fn is_written(&self, plane: usize, y: u32) -> bool {
        !self.planes[plane].origins[self.row_range(y)].contains(&Origin::NEVER)
    }

    fn row_range(&self, y: u32) -> std::ops::Range<usize> {
        (y * self.stride) as usize..((y + 1) * self.stride) as usize
    }

    /// Whether the planes differ in a byte of the first that was last written up to this line.
    pub(crate) fn has_leftovers(&self, line: u32) -> bool {
        let [first, second] = &self.planes[..] else { return false };
        let pairs = first.bytes.iter().zip(&second.bytes);
        pairs.zip(&first.origins).any(|((a, b), origin)| a != b && origin.line <= line)
    }

    pub(crate) fn forget_lines(&mut self) {
        let written =
            self.planes.iter_mut().flat_map(|plane| &mut plane.origins).filter(|o| **o != Origin::NEVER);
        written.for_each(|origin| *origin = Origin::EARLIER);
    }
}

/// The counter and window along X, in bytes, or along Y.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Axis {
    pub at: u32,
    pub start: u32,
    pub end: u32,
    pub rises: bool,
    /// The counter's bits, in which it wraps if it misses the window's end.
    pub mask: u32,
}

impl Axis {
    /// An axis that rises from `start` for `count` steps.
    pub(crate) fn rising(start: u32, count: u32) -> Self {
        Self { at: start, start, end: start + count.max(1) - 1, rises: true, mask: u32::MAX }
    }

    /// Returns whether the counter was at the window's end, and so has returned to its start.
    #[inline(always)]
    fn step(&mut self) -> bool {
        let wraps = self.at == self.end;
        let next = if self.rises { self.at.wrapping_add(1) } else { self.at.wrapping_sub(1) };
        self.at = if wraps { self.start } else { next & self.mask };
        wraps
    }

    pub(crate) fn count(&self) -> u32 {
        self.start.abs_diff(self.end) + 1
    }

    /// Whether the counter moves away from the window's end.
    pub(crate) fn is_backwards(&self) -> bool {
        self.start != self.end && self.rises != (self.start < self.end)
    }

    pub(crate) fn is_outside(&self) -> bool {
        !(self.start.min(self.end)..=self.start.max(self.end)).contains(&self.at)
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Cursor {
    pub x: Axis,
    pub y: Axis,
    pub y_first: bool,
}

impl Cursor {
    /// Row by row through a rectangle of pixels.
    pub(crate) fn over(area: Rect, ram: &Ram) -> Self {
        let x = Axis::rising(area.x / ram.pixels_per_byte, area.width.div_ceil(ram.pixels_per_byte));
        Self { x, y: Axis::rising(area.y, area.height), y_first: false }
    }

    #[inline(always)]
    pub(crate) fn step(&mut self) {
        let (fast, slow) = if self.y_first { (&mut self.y, &mut self.x) } else { (&mut self.x, &mut self.y) };
        if fast.step() {
            slow.step();
        }
    }

    /// The bytes in the window.
    pub(crate) fn cells(&self) -> usize {
        self.x.count() as usize * self.y.count() as usize
    }

    /// The window in RAM's pixels.
    pub(crate) fn window(&self, ram: &Ram) -> Rect {
        let bytes = Rect::spanning((self.x.start, self.y.start), (self.x.end, self.y.end));
        Rect { x: bytes.x * ram.pixels_per_byte, width: bytes.width * ram.pixels_per_byte, ..bytes }
    }
}

/// One run of pixel bytes into a plane, and how it went.
#[derive(Debug, Clone)]
pub(crate) struct Write {
    pub line: u32,
    pub plane: usize,
    /// The counter and window when it began.
    pub from: Cursor,
    /// Whether bytes past the window's end go round again, or are dropped.
    pub wraps: bool,
    pub bytes: usize,
    /// Bytes whose address was outside RAM.
    pub lost: usize,
    /// Bytes that went round again and changed what the same write had put there.
    pub overwritten: usize,
}

impl Write {
    /// A write from where the counter stands.
    pub(super) fn new(state: &State, plane: usize, wraps: bool) -> Self {
        Self { line: state.line, plane, from: state.cursor, wraps, bytes: 0, lost: 0, overwritten: 0 }
    }

    /// A write that fills `area` from its top left corner.
    pub(super) fn over(state: &mut State, plane: usize, area: Rect) -> Self {
        state.cursor = Cursor::over(area, &state.ram);
        Self::new(state, plane, false)
    }

    pub(crate) fn feed(&mut self, ram: &mut Ram, cursor: &mut Cursor, bytes: &[u8], mut origin: Origin) {
        let cells = self.from.cells();
        ram.planes[self.plane].written_backwards = [!cursor.x.rises, !cursor.y.rises];
        for &byte in bytes {
            let is_excess = self.bytes >= cells;
            self.bytes += 1;
            if is_excess && !self.wraps {
                continue;
            }
            // With X falling, bit 7 lands on the highest source: a true mirror.
            let byte = if cursor.x.rises { byte } else { byte.reverse_bits() };
            match ram.index(cursor.x.at, cursor.y.at) {
                Some(index) => {
                    let plane = &mut ram.planes[self.plane];
                    self.overwritten += usize::from(is_excess && plane.bytes[index] != byte);
                    plane.store(index, byte, origin);
                }
                None => self.lost += 1,
            }
            origin.offset = origin.offset.wrapping_add(1);
            cursor.step();
        }
    }
}
