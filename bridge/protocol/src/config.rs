//! How the panel is wired and clocked.

use crate::{Failure, MIN_CLOCK_HZ, fields::Fields};

/// What a pin is for. Its number is its place in a list of pins.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// SPI clock. Required.
    Clock,
    /// SPI data, which the panel also answers on. Required.
    Data,
    /// Chip select. Required.
    Select,
    /// D/C. Required in 4-wire mode, and held low in 3-wire mode.
    DataCommand,
    /// RST. Required.
    Reset,
    /// BUSY. Required.
    Busy,
    /// Switches the panel's supply. It starts high.
    Power,
    /// I2C data.
    Sda,
    /// I2C clock.
    Scl,
    /// The reset of the I2C device, such as a touch controller. It starts high.
    I2cReset,
    /// The PWM output, as for a front light. It starts low.
    Pwm,
}

impl Role {
    /// All of them, in order.
    pub const ALL: &[Self] = &[
        Self::Clock,
        Self::Data,
        Self::Select,
        Self::DataCommand,
        Self::Reset,
        Self::Busy,
        Self::Power,
        Self::Sda,
        Self::Scl,
        Self::I2cReset,
        Self::Pwm,
    ];

    /// The role with this number.
    pub fn from_number(number: u32) -> Option<Self> {
        Self::ALL.get(number as usize).copied()
    }
}

const NO_PIN: u8 = 0xFF;

/// The board's pin number for each [`Role`] that is wired.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pins([u8; Role::ALL.len()]);

impl Pins {
    /// Nothing is wired.
    pub const NONE: Self = Self([NO_PIN; Role::ALL.len()]);

    /// These pins, with `role` on `pin`. 255 means none.
    #[must_use]
    pub const fn with(mut self, role: Role, pin: u8) -> Self {
        self.0[role as usize] = pin;
        self
    }

    /// The pin that has this role.
    pub fn get(&self, role: Role) -> Option<u8> {
        Some(self.0[role as usize]).filter(|&pin| pin != NO_PIN)
    }

    /// Each role that is wired, with its pin.
    pub fn iter(&self) -> impl Iterator<Item = (Role, u8)> {
        Role::ALL.iter().filter_map(|&role| Some((role, self.get(role)?)))
    }

    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// Roles that the list does not reach are not wired, and those after the known ones are left out.
    pub(crate) fn from_bytes(bytes: &[u8]) -> Self {
        Self(core::array::from_fn(|role| bytes.get(role).copied().unwrap_or(NO_PIN)))
    }
}

const THREE_WIRE: u8 = 1;
const SELECT_EACH_BYTE: u8 = 2;

/// The body of [`Request::Configure`](crate::Request::Configure).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    /// The wiring.
    pub pins: Pins,
    /// The fastest that the clock may run in a write. 4 MHz by default.
    pub write_hz: u32,
    /// The fastest that the clock may run in a read. 1 MHz by default.
    pub read_hz: u32,
    /// D/C goes out as the first of nine bits. Off by default.
    pub three_wire: bool,
    /// Chip select rises between any two bytes. Off by default.
    pub select_each_byte: bool,
}

impl Config {
    /// The defaults, on these pins.
    pub const fn new(pins: Pins) -> Self {
        Self { pins, write_hz: 4_000_000, read_hz: 1_000_000, three_wire: false, select_each_byte: false }
    }

    pub(crate) fn flags(&self) -> u8 {
        (u8::from(self.three_wire) * THREE_WIRE) | (u8::from(self.select_each_byte) * SELECT_EACH_BYTE)
    }

    pub(crate) fn decode(fields: &mut Fields<'_>) -> Option<Self> {
        let (flags, write_hz, read_hz, pins) = (fields.u8()?, fields.u32()?, fields.u32()?, fields.rest());
        let config = Self {
            pins: Pins::from_bytes(pins),
            write_hz,
            read_hz,
            three_wire: flags & THREE_WIRE != 0,
            select_each_byte: flags & SELECT_EACH_BYTE != 0,
        };
        let all_known =
            config.flags() == flags && pins.iter().skip(Role::ALL.len()).all(|&pin| pin == NO_PIN);
        (all_known && write_hz.min(read_hz) >= MIN_CLOCK_HZ).then_some(config)
    }

    /// Finds the first role that lacks a pin, shares one with an earlier role, or has one that is not `usable`.
    pub(crate) fn check_pins(&self, usable: impl Fn(Role, u8) -> bool) -> Result<(), Failure> {
        let is_bad = |role: Role| match self.pins.get(role) {
            Some(pin) => !usable(role, pin) || self.pins.0[..role as usize].contains(&pin),
            None if role == Role::DataCommand => !self.three_wire,
            None => role as u8 <= Role::Busy as u8,
        };
        Role::ALL.iter().find(|&&role| is_bad(role)).map_or(Ok(()), |&role| Err(Failure::BadPin(role)))
    }
}
