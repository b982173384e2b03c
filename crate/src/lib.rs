//! Encoders, an emulator, a checker and an ink model for SPI e-paper panels.

pub mod diff;
pub mod export;
pub mod frame;
pub mod import;
pub mod link;
pub mod panel;
pub mod picture;
pub mod scene;
pub mod stream;
pub mod text;
#[cfg(feature = "wasm")]
mod wasm;
