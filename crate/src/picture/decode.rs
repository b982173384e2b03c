//! From a file's bytes to an upright sRGB picture.

use super::{Picture, PictureError};

pub(super) fn decode(bytes: &[u8]) -> Result<Picture, PictureError> {
    let image = image::load_from_memory(bytes)
        .map_err(|error| PictureError::Undecodable { format: "picture", cause: error.to_string() })?;
    Picture::from_rgba(image.width(), image.height(), image.into_rgba8().into_raw())
}
