//! An off-screen canvas that the core paints.

use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{ImageData, OffscreenCanvas, OffscreenCanvasRenderingContext2d};

#[derive(Debug)]
pub(super) struct Canvas {
    element: OffscreenCanvas,
    context: OffscreenCanvasRenderingContext2d,
    rgba: Vec<u8>,
}

impl Canvas {
    pub(super) fn new(width: u32, height: u32) -> Result<Self, JsError> {
        let element = OffscreenCanvas::new(width, height).map_err(refused)?;
        let context =
            element.get_context("2d").and_then(|context| context.ok_or(JsValue::NULL)).map_err(refused)?;
        Ok(Self { element, context: context.unchecked_into(), rgba: vec![0; (width * height * 4) as usize] })
    }

    pub(super) fn resize(&mut self, width: u32, height: u32) {
        if (self.element.width(), self.element.height()) != (width, height) {
            self.element.set_width(width);
            self.element.set_height(height);
            self.rgba.resize((width * height * 4) as usize, 0);
        }
    }

    /// Lets `fill` set four bytes a pixel, and returns the `OffscreenCanvas` that shows them.
    pub(super) fn paint(&mut self, fill: impl FnOnce(&mut [u8])) -> Result<JsValue, JsError> {
        fill(&mut self.rgba);
        let image = ImageData::new_with_u8_clamped_array(Clamped(&self.rgba), self.element.width())
            .map_err(refused)?;
        self.context.put_image_data(&image, 0.0, 0.0).map_err(refused)?;
        Ok(self.element.clone().into())
    }
}

fn refused(cause: JsValue) -> JsError {
    JsError::new(&format!("the browser refused to paint a canvas ({cause:?})"))
}
