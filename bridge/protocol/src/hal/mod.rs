//! A [`Board`] made of embedded-hal pins, which is all that a port to another microcontroller has to supply.
//!
//! The host picks the pins at run time, so SPI and I2C are driven in software, which works on any of them.
//! A chip may take over 4-wire writes where its SPI peripheral reaches the pins.

mod i2c;
mod spi;

use core::convert::Infallible;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};

use crate::{Board, ByteKind, Config, Pins, Pull, Role};

/// How long a pull of 80 kΩ takes to charge 200 pF of cable three times over.
const PULL_SETTLE_US: u32 = 50;

/// What a pin is set to do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// As after power-up.
    Unused,
    /// Read, with this pull.
    Input(Pull),
    /// Driven to the level that it was last given.
    Output,
}

/// A microcontroller whose pins are chosen by number.
pub trait Chip: DelayNs {
    /// A handle on a pin. A level that is set while it is no output is kept for when it becomes one.
    type Pin: InputPin<Error = Infallible> + OutputPin;

    /// See [`Board::now_us`].
    fn now_us(&mut self) -> u64;

    /// See [`Board::send`].
    fn send(&mut self, wire: &[u8]);

    /// See [`Board::can_use`].
    fn can_use(&self, role: Role, pin: u8) -> bool;

    /// A handle on a usable pin, whose mode is left as it is.
    fn pin(&mut self, pin: u8) -> Self::Pin;

    /// Sets a pin's mode, taking it back from any peripheral.
    fn set_mode(&mut self, pin: u8, mode: Mode);

    /// Hands the pin to a PWM peripheral, with a duty from 0 (low) to 65535 (high).
    fn pwm(&mut self, pin: u8, duty: u16);

    /// Hands the pins to an SPI peripheral and writes all the bytes, or returns false if none reaches these pins.
    fn spi_write(&mut self, _clock: u8, _data: u8, _max_hz: u32, _bytes: &[u8]) -> bool {
        false
    }
}

/// The [`Board`] on a [`Chip`].
#[derive(Debug)]
pub struct PinBoard<C> {
    chip: C,
    config: Config,
    busy_pull: Option<Pull>,
}

impl<C: Chip> PinBoard<C> {
    /// A board with no pin in use.
    pub fn new(chip: C) -> Self {
        Self { chip, config: Config::new(Pins::NONE), busy_pull: None }
    }

    /// The chip.
    pub fn chip_mut(&mut self) -> &mut C {
        &mut self.chip
    }

    /// The pins in use.
    pub fn pins(&self) -> Pins {
        self.config.pins
    }

    fn pair(&self, first: Role, second: Role) -> Option<(u8, u8)> {
        self.config.pins.get(first).zip(self.config.pins.get(second))
    }

    fn take_up(&mut self, role: Role, pin: u8) {
        match role {
            Role::Busy | Role::Sda | Role::Scl => self.chip.set_mode(pin, Mode::Input(Pull::Up)),
            Role::Select | Role::Reset | Role::Power | Role::I2cReset => drive(&mut self.chip, pin, true),
            Role::Clock | Role::Data | Role::DataCommand | Role::Pwm => drive(&mut self.chip, pin, false),
        }
    }

    /// In 3-wire mode the D/C pin stays low, as the datasheets ask.
    fn announce(&mut self, kind: ByteKind) {
        self.set(Role::DataCommand, kind == ByteKind::Data && !self.config.three_wire);
    }
}

impl<C: Chip> Board for PinBoard<C> {
    fn now_us(&mut self) -> u64 {
        self.chip.now_us()
    }

    fn send(&mut self, wire: &[u8]) {
        self.chip.send(wire);
    }

    fn can_use(&self, role: Role, pin: u8) -> bool {
        self.chip.can_use(role, pin)
    }

    fn configure(&mut self, config: &Config) {
        let old = core::mem::replace(&mut self.config, *config).pins;
        for (_, pin) in old.iter().filter(|&(role, pin)| config.pins.get(role) != Some(pin)) {
            self.chip.set_mode(pin, Mode::Unused);
        }
        // Last role first: the supply comes before the signals, and chip select is high before the clock moves.
        for &role in Role::ALL.iter().rev() {
            if let Some(pin) = config.pins.get(role).filter(|&pin| old.get(role) != Some(pin)) {
                self.take_up(role, pin);
            }
        }
        self.busy_pull = None;
    }

    fn set(&mut self, role: Role, high: bool) {
        if let Some(pin) = self.config.pins.get(role) {
            put(&mut self.chip.pin(pin), high);
        }
        if role == Role::Select {
            self.chip.delay_ns(spi::SELECT_NS);
        }
    }

    fn write(&mut self, kind: ByteKind, bytes: &[u8]) {
        let Some((clock, data)) = self.pair(Role::Clock, Role::Data) else { return };
        let Config { three_wire, write_hz, .. } = self.config;
        self.announce(kind);
        if three_wire || !self.chip.spi_write(clock, data, write_hz, bytes) {
            spi::Bus::new(&mut self.chip, clock, data, write_hz).write(three_wire.then_some(kind), bytes);
        }
        if kind == ByteKind::Command {
            // The panel may answer at once, long before the request to read arrives.
            self.chip.set_mode(data, Mode::Input(Pull::Up));
        }
    }

    fn read(&mut self, bytes: &mut [u8]) {
        let Some((clock, data)) = self.pair(Role::Clock, Role::Data) else { return };
        self.chip.set_mode(data, Mode::Input(Pull::Up));
        self.announce(ByteKind::Data);
        spi::Bus::new(&mut self.chip, clock, data, self.config.read_hz).read(self.config.three_wire, bytes);
    }

    fn busy_is_high(&mut self, pull: Pull) -> bool {
        let Some(pin) = self.config.pins.get(Role::Busy) else { return false };
        if self.busy_pull.replace(pull) != Some(pull) {
            self.chip.set_mode(pin, Mode::Input(pull));
            self.chip.delay_us(PULL_SETTLE_US);
        }
        is_high(&mut self.chip.pin(pin))
    }

    fn i2c(&mut self, address: u8, write: &[u8], read: &mut [u8]) -> bool {
        let Some((sda, scl)) = self.pair(Role::Sda, Role::Scl) else { return false };
        i2c::Bus { chip: &mut self.chip, sda, scl }.transfer(address, write, read)
    }

    fn pwm(&mut self, duty: u16) {
        if let Some(pin) = self.config.pins.get(Role::Pwm) {
            self.chip.pwm(pin, duty);
        }
    }
}

fn put(pin: &mut impl OutputPin<Error = Infallible>, high: bool) {
    let Ok(()) = pin.set_state(high.into());
}

fn is_high(pin: &mut impl InputPin<Error = Infallible>) -> bool {
    let Ok(high) = pin.is_high();
    high
}

/// The level comes first, so that the pin never shows an older one.
fn drive(chip: &mut impl Chip, pin: u8, high: bool) {
    put(&mut chip.pin(pin), high);
    chip.set_mode(pin, Mode::Output);
}
