//! A standard-mode I2C controller in software. A line is driven low, or let go.

use super::{Chip, Mode, drive, is_high};
use crate::Pull;

const HALF_PERIOD_US: u32 = 5;
/// How many half periods a device may hold the clock low: 10 ms.
const MAX_STRETCH: u32 = 2000;

pub(super) struct Bus<'c, C> {
    pub chip: &'c mut C,
    pub sda: u8,
    pub scl: u8,
}

impl<C: Chip> Bus<'_, C> {
    pub fn transfer(&mut self, address: u8, write: &[u8], read: &mut [u8]) -> bool {
        let acknowledged = self.exchange(address, write, read).is_some();
        self.stop();
        acknowledged
    }

    fn exchange(&mut self, address: u8, write: &[u8], read: &mut [u8]) -> Option<()> {
        if !write.is_empty() || read.is_empty() {
            self.start(address << 1)?;
            write.iter().try_for_each(|&byte| self.write_byte(byte))?;
        }
        if !read.is_empty() {
            self.start(address << 1 | 1)?;
        }
        let count = read.len();
        for (index, byte) in read.iter_mut().enumerate() {
            for _ in 0..8 {
                *byte = *byte << 1 | u8::from(self.clock_bit(true)?);
            }
            self.clock_bit(index + 1 == count)?;
        }
        Some(())
    }

    fn start(&mut self, address_byte: u8) -> Option<()> {
        // A device that was cut off in mid-byte lets SDA go within nine clocks.
        let mut clocks = 0..9;
        while !self.clock_bit(true)? {
            clocks.next()?;
        }
        self.set(self.sda, false);
        self.write_byte(address_byte)
    }

    fn stop(&mut self) {
        self.clock_bit(false);
        self.set(self.sda, true);
    }

    fn write_byte(&mut self, byte: u8) -> Option<()> {
        for bit in (0..8).rev() {
            self.clock_bit(byte >> bit & 1 == 1)?;
        }
        (!self.clock_bit(true)?).then_some(())
    }

    /// One clock, which is left high. Gives the level of SDA, or `None` if the clock is stuck.
    fn clock_bit(&mut self, high: bool) -> Option<bool> {
        drive(self.chip, self.scl, false);
        self.set(self.sda, high);
        self.chip.set_mode(self.scl, Mode::Input(Pull::Up));
        (0..MAX_STRETCH).find(|_| {
            let risen = is_high(&mut self.chip.pin(self.scl));
            self.chip.delay_us(HALF_PERIOD_US);
            risen
        })?;
        Some(is_high(&mut self.chip.pin(self.sda)))
    }

    fn set(&mut self, pin: u8, high: bool) {
        if high {
            self.chip.set_mode(pin, Mode::Input(Pull::Up));
        } else {
            drive(self.chip, pin, false);
        }
        self.chip.delay_us(HALF_PERIOD_US);
    }
}
