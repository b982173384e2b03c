//! A frame as an indexed PNG in the exact colours of its inks.

use super::ExportError;
use crate::frame::{Frame, Ink};

pub(super) fn write(frame: &Frame) -> Result<Vec<u8>, ExportError> {
    let indices: Vec<u8> = frame.pixels().iter().map(|&ink| ink as u8).collect();
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, frame.width(), frame.height());
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(Ink::ALL.map(Ink::rgb).concat());
    // Filters predict smooth tones, which indices are not.
    encoder.set_filter(png::Filter::NoFilter);
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(&indices)?;
        writer.finish()
    });
    written.map_err(|error| ExportError::Unsuitable(format!("the picture makes no PNG: {error}")))?;
    Ok(file)
}
