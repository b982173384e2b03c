//! SPI mode 0 in software, with words of eight or nine bits and one data line for both directions.

use super::{Chip, Mode, drive, is_high, put};
use crate::{ByteKind, Pull};

/// The pause after each edge of chip select. The longest that a datasheet asks is tCSHIGH in a read.
pub(super) const SELECT_NS: u32 = 250;

pub(super) struct Bus<'c, C: Chip> {
    chip: &'c mut C,
    clock: C::Pin,
    data: C::Pin,
    data_number: u8,
    half_period_ns: u32,
}

impl<'c, C: Chip> Bus<'c, C> {
    pub fn new(chip: &'c mut C, clock: u8, data: u8, max_hz: u32) -> Self {
        drive(chip, clock, false);
        let half_period_ns = 500_000_000u32.div_ceil(max_hz);
        Self { clock: chip.pin(clock), data: chip.pin(data), data_number: data, half_period_ns, chip }
    }

    /// `prefix` is the first of nine bits, in 3-wire mode.
    pub fn write(&mut self, prefix: Option<ByteKind>, bytes: &[u8]) {
        self.chip.set_mode(self.data_number, Mode::Output);
        for &byte in bytes {
            if let Some(kind) = prefix {
                self.write_bit(kind == ByteKind::Data);
            }
            for bit in (0..8).rev() {
                self.write_bit(byte >> bit & 1 == 1);
            }
        }
    }

    pub fn read(&mut self, three_wire: bool, bytes: &mut [u8]) {
        for byte in bytes {
            if three_wire {
                drive(self.chip, self.data_number, true);
                self.rise();
                // The panel takes the line at the falling edge, so it is let go before that.
                self.chip.set_mode(self.data_number, Mode::Input(Pull::Up));
                put(&mut self.clock, false);
            }
            for _ in 0..8 {
                self.rise();
                *byte = *byte << 1 | u8::from(is_high(&mut self.data));
                put(&mut self.clock, false);
            }
        }
    }

    fn write_bit(&mut self, high: bool) {
        put(&mut self.data, high);
        self.rise();
        put(&mut self.clock, false);
    }

    fn rise(&mut self) {
        self.chip.delay_ns(self.half_period_ns);
        put(&mut self.clock, true);
        self.chip.delay_ns(self.half_period_ns);
    }
}
