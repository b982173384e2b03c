//! Cropping, turning, mirroring and scaling a picture to its place in a frame.

use fast_image_resize::images::{TypedCroppedImage, TypedImage, TypedImageRef};
use fast_image_resize::pixels::U8x3;
use fast_image_resize::{FilterType, ResizeAlg, ResizeOptions, Resizer};

use super::{Fit, Picture, PictureError, Placement};
use crate::frame::{Rect, Rotation};

/// Turning by tiles keeps both pictures' rows in the cache, which a 50-megapixel photo needs.
const TILE: usize = 64;

/// A picture at its final size, with its place in a frame.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Placed {
    pub(super) picture: Picture,
    pub(super) width: u32,
    pub(super) height: u32,
}

impl Placed {
    /// The part of the frame that the picture covers. The rest is white, whatever the settings.
    pub fn area(&self) -> Rect {
        let Picture { width, height, .. } = self.picture;
        Rect { x: (self.width - width) / 2, y: (self.height - height) / 2, width, height }
    }

    /// The whole frame, neither toned nor dithered: the "before" of a before and after view.
    pub fn before(&self) -> Picture {
        let mut rgb = vec![0xFF; self.width as usize * self.height as usize * 3];
        let area = self.area();
        let rows = rgb.as_chunks_mut().0.chunks_mut(self.width as usize).skip(area.y as usize);
        for (row, colours) in rows.zip(self.picture.pixels().chunks(area.width as usize)) {
            row[area.x as usize..area.right() as usize].copy_from_slice(colours);
        }
        Picture::new(self.width, self.height, rgb)
    }
}

impl Picture {
    /// Places the picture in a frame of `width` x `height`. One that needs no scaling keeps its pixels.
    pub fn place(&self, placement: &Placement, width: u32, height: u32) -> Result<Placed, PictureError> {
        Self::check_size(width, height)?;
        let crop = self.checked_crop(placement.crop)?;
        // Scaling comes before turning, so that the fewest pixels are turned.
        let room = placement.rotate.size(width, height);
        let whole = (crop.width, crop.height);
        let (shown, size) = match placement.fit {
            Fit::Fit => (whole, largest_within(whole, room)),
            Fit::Fill => (largest_within(room, whole), room),
            Fit::Stretch => (whole, room),
            Fit::Actual => {
                let size = (whole.0.min(room.0), whole.1.min(room.1));
                (size, size)
            }
        };
        let (x, y) = (crop.x + (whole.0 - shown.0) / 2, crop.y + (whole.1 - shown.1) / 2);
        let scaled = self.scaled(Rect { x, y, width: shown.0, height: shown.1 }, size);
        Ok(Placed { picture: scaled.turned(placement.rotate, placement.mirror), width, height })
    }

    /// The picture scaled down, if need be, until neither side is longer than `side`.
    pub fn reduced(self, side: u32) -> Self {
        if self.width.max(self.height) <= side {
            return self;
        }
        self.scaled(self.area(), largest_within((self.width, self.height), (side, side)))
    }

    fn area(&self) -> Rect {
        Rect { x: 0, y: 0, width: self.width, height: self.height }
    }

    fn checked_crop(&self, crop: Option<Rect>) -> Result<Rect, PictureError> {
        let crop = crop.unwrap_or(self.area());
        let fits = |start: u32, length: u32, side: u32| length > 0 && start < side && length <= side - start;
        if fits(crop.x, crop.width, self.width) && fits(crop.y, crop.height, self.height) {
            return Ok(crop);
        }
        Err(PictureError::BadCrop { crop, width: self.width, height: self.height })
    }

    fn scaled(&self, part: Rect, (width, height): (u32, u32)) -> Self {
        const FITS: &str = "each buffer has its picture's size, and the part lies inside";
        if part == self.area() && (width, height) == (self.width, self.height) {
            return self.clone();
        }
        let mut rgb = vec![0; width as usize * height as usize * 3];
        let whole = TypedImageRef::<U8x3>::from_buffer(self.width, self.height, &self.rgb).expect(FITS);
        let source = TypedCroppedImage::new(whole, part.x, part.y, part.width, part.height).expect(FITS);
        let mut target = TypedImage::<U8x3>::from_buffer(width, height, &mut rgb).expect(FITS);
        // A polynomial filter has the same weights on every platform, which Lanczos's sines do not.
        let options = ResizeOptions::new().resize_alg(ResizeAlg::Convolution(FilterType::CatmullRom));
        Resizer::new().resize_typed(&source, &mut target, &options).expect(FITS);
        Self::new(width, height, rgb)
    }

    /// The picture turned clockwise, and then mirrored.
    pub(super) fn turned(self, rotation: Rotation, mirror: bool) -> Self {
        if rotation == Rotation::Deg0 && !mirror {
            return self;
        }
        let (width, height) = rotation.size(self.width, self.height);
        let source_of = |column: u32, row: u32| {
            let column = if mirror { width - 1 - column } else { column };
            let (x, y) = rotation.inverse().place(column, row, self.width, self.height);
            (y * self.width + x) as usize
        };
        let step = source_of(1.min(width - 1), 0).wrapping_sub(source_of(0, 0));
        let mut rgb = vec![0; self.rgb.len()];
        let bands = rgb.as_chunks_mut().0.chunks_mut(width as usize * TILE);
        for (top, band) in (0..).step_by(TILE).zip(bands) {
            for left in (0..width).step_by(TILE) {
                for (y, row) in (top..).zip(band.chunks_mut(width as usize)) {
                    gather(&mut row[left as usize..], self.pixels(), source_of(left, y), step);
                }
            }
        }
        Self::new(width, height, rgb)
    }
}

/// Fills one tile's width of a row with the pixels that are `step` apart, which may wrap to go backwards.
#[inline(never)]
fn gather(row: &mut [[u8; 3]], source: &[[u8; 3]], mut index: usize, step: usize) {
    for pixel in row.iter_mut().take(TILE) {
        *pixel = source[index];
        index = index.wrapping_add(step);
    }
}

/// The largest size in the proportions of `shape` that fits in `room`, and at least a pixel.
fn largest_within(shape: (u32, u32), room: (u32, u32)) -> (u32, u32) {
    let scaled = |length: u32, to: u32, from: u32| {
        (u64::from(length) * u64::from(to) + u64::from(from / 2)) / u64::from(from)
    };
    let width = scaled(shape.0, room.1, shape.1).min(room.0.into());
    let height = scaled(shape.1, room.0, shape.0).min(room.1.into());
    (width.max(1) as u32, height.max(1) as u32)
}
