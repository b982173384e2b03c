//! Encoders, an emulator, a checker and an ink model for SPI e-paper panels.

pub mod frame;
pub mod panel;
pub mod stream;
pub mod text;
