//! What the device's logic needs of the hardware, or of a simulation of it.

use crate::{Config, Role};

/// What D/C says of a byte.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ByteKind {
    /// D/C is low.
    Command,
    /// D/C is high.
    Data,
}

/// The weak pull on BUSY while it is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pull {
    /// To the supply.
    Up,
    /// To ground, or none on a board that lacks [`PULL_DOWN`](crate::Capabilities::PULL_DOWN).
    Down,
}

/// A clock, the line to the host, and the panel's pins. No method may take more than some milliseconds.
///
/// No pin is used before [`configure`](Self::configure), nor one that the configuration leaves out.
pub trait Board {
    /// Microseconds since any fixed moment.
    fn now_us(&mut self) -> u64;

    /// Sends one frame to the host. If there is no room it may be dropped, as the host will ask again.
    fn send(&mut self, wire: &[u8]);

    /// Whether this board has the pin, and can use it so.
    fn can_use(&self, role: Role, pin: u8) -> bool;

    /// Takes up a checked configuration. With the same pins as before, none of them may glitch.
    fn configure(&mut self, config: &Config);

    /// Sets the pin of [`Role::Select`], [`Role::Reset`], [`Role::Power`] or [`Role::I2cReset`].
    fn set(&mut self, role: Role, high: bool);

    /// Clocks bytes out, and returns when the last has left.
    fn write(&mut self, kind: ByteKind, bytes: &[u8]);

    /// Clocks bytes in over the data line, and leaves that line undriven.
    fn read(&mut self, bytes: &mut [u8]);

    /// Whether BUSY is high, once the pull has settled.
    fn busy_is_high(&mut self, pull: Pull) -> bool;

    /// Writes, then reads after a repeated start, and tells whether the device acknowledged.
    /// An empty part is left out, and if both are empty only the address is written.
    fn i2c(&mut self, address: u8, write: &[u8], read: &mut [u8]) -> bool;

    /// Sets the PWM pin's duty, from 0 (low) to 65535 (high).
    fn pwm(&mut self, duty: u16);
}
