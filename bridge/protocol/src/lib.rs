//! The bridge protocol, and the logic of the device that speaks it.
#![no_std]
