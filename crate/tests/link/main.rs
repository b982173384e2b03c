//! The host against the bridge's real logic, over a simulated line.
#![cfg(not(target_arch = "wasm32"))]

mod connecting;
mod interface;
mod rig;
mod safety;
mod transfer;
