//! Quarter turns and rectangles of pixels.

use std::fmt;

use serde::{Deserialize, Serialize};

/// How far a picture is turned, clockwise, on its way to the glass.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "i32", into = "i32")]
#[repr(u8)]
pub enum Rotation {
    /// Upright.
    #[default]
    Deg0,
    /// The picture's top is at the glass's right.
    Deg90,
    /// Upside down.
    Deg180,
    /// The picture's top is at the glass's left.
    Deg270,
}

/// An angle that is not a whole number of quarter turns.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("cannot rotate by {0} degrees; use 0, 90, 180 or 270")]
pub struct RotationError(i32);

impl Rotation {
    /// The four rotations, clockwise from upright.
    pub const ALL: [Self; 4] = [Self::Deg0, Self::Deg90, Self::Deg180, Self::Deg270];

    /// The rotation that undoes this one.
    pub(crate) const fn inverse(self) -> Self {
        Self::ALL[(4 - self as usize) % 4]
    }

    /// The width and height of a `width` x `height` picture once turned.
    pub(crate) const fn size(self, width: u32, height: u32) -> (u32, u32) {
        match self {
            Self::Deg0 | Self::Deg180 => (width, height),
            Self::Deg90 | Self::Deg270 => (height, width),
        }
    }

    /// Where the picture's pixel (`x`, `y`) lands on a glass of `width` x `height`.
    pub(crate) const fn place(self, x: u32, y: u32, width: u32, height: u32) -> (u32, u32) {
        match self {
            Self::Deg0 => (x, y),
            Self::Deg90 => (width - 1 - y, x),
            Self::Deg180 => (width - 1 - x, height - 1 - y),
            Self::Deg270 => (y, height - 1 - x),
        }
    }
}

impl TryFrom<i32> for Rotation {
    type Error = RotationError;

    fn try_from(degrees: i32) -> Result<Self, RotationError> {
        if degrees % 90 != 0 {
            return Err(RotationError(degrees));
        }
        Ok(Self::ALL[(degrees / 90).rem_euclid(4) as usize])
    }
}

impl From<Rotation> for i32 {
    fn from(rotation: Rotation) -> Self {
        rotation as Self * 90
    }
}

/// A rectangle of pixels, from its top left corner.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Rect {
    /// The first column.
    pub x: u32,
    /// The first row.
    pub y: u32,
    /// The number of columns.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
}

impl Rect {
    /// The smallest rectangle that holds both pixels.
    pub fn spanning(a: (u32, u32), b: (u32, u32)) -> Self {
        Self { x: a.0.min(b.0), y: a.1.min(b.1), width: a.0.abs_diff(b.0) + 1, height: a.1.abs_diff(b.1) + 1 }
    }

    /// The smallest rectangle that holds both rectangles.
    pub(crate) fn union(self, other: Self) -> Self {
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        Self {
            x,
            y,
            width: self.right().max(other.right()) - x,
            height: self.bottom().max(other.bottom()) - y,
        }
    }

    /// The first column past the rectangle.
    pub const fn right(self) -> u32 {
        self.x + self.width
    }

    /// The first row past the rectangle.
    pub const fn bottom(self) -> u32 {
        self.y + self.height
    }

    /// Whether the pixel lies inside.
    pub const fn contains(self, x: u32, y: u32) -> bool {
        x >= self.x && x < self.right() && y >= self.y && y < self.bottom()
    }

    /// The rectangle widened to whole bytes of eight pixels, as controllers address RAM.
    pub(crate) const fn byte_aligned(self) -> Self {
        let x = self.x / 8 * 8;
        Self { x, width: self.right().next_multiple_of(8) - x, ..self }
    }
}

impl fmt::Display for Rect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{} at ({}, {})", self.width, self.height, self.x, self.y)
    }
}
