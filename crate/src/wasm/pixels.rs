//! Frames as JavaScript holds them: one byte a pixel, row by row, as they stand on the glass.

use wasm_bindgen::JsError;

use crate::frame::{Frame, Ink};
use crate::panel::Panel;

/// The frame that these bytes stand for on this panel.
pub(super) fn to_frame(panel: &Panel, pixels: &[u8]) -> Result<Frame, JsError> {
    let mut frame = panel.blank_frame();
    let last_ink = Ink::ALL.len() - 1;
    if pixels.len() != frame.pixels().len() || usize::from(pixels.iter().fold(0, |a, &b| a.max(b))) > last_ink
    {
        let (width, height) = (panel.width, panel.height);
        return Err(JsError::new(&format!("a frame needs {width}x{height} bytes from 0 to {last_ink}")));
    }
    for (ink, &byte) in frame.pixels_mut().iter_mut().zip(pixels) {
        *ink = Ink::ALL[usize::from(byte).min(last_ink)];
    }
    Ok(frame)
}

/// The bytes that stand for this frame.
pub(super) fn from_frame(frame: &Frame) -> Vec<u8> {
    frame.pixels().iter().map(|&ink| ink as u8).collect()
}

/// An sRGB colour as CSS writes it.
pub(super) fn css([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
