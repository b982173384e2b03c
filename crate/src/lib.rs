//! Encoders, an emulator, a checker and an ink model for SPI e-paper panels.

pub mod check;
pub mod controller;
pub mod diff;
pub mod emulator;
pub mod encode;
pub mod explain;
pub mod export;
pub mod frame;
#[cfg(test)]
mod generated_docs;
pub mod glass;
pub mod import;
pub mod link;
pub mod panel;
pub mod picture;
pub mod scene;
pub mod stream;
pub mod text;
pub mod virtual_panel;
#[cfg(feature = "wasm")]
mod wasm;
pub mod waveform;
