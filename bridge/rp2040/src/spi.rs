//! The two SPI peripherals, for writing on whichever pins they reach.

use rp2040_hal::pac;

use crate::chip::CLOCK_HZ;

/// With the divider's 256 steps, this reaches down to the protocol's slowest clock.
const SLOW_PRESCALE: u32 = 8;
const FAST_PRESCALE: u32 = 2;

pub struct Spi {
    spi0: pac::SPI0,
    spi1: pac::SPI1,
    /// What each was last set up for.
    max_hz: [u32; 2],
}

/// The peripheral that has both pins. They come in fours (RX, CSn, SCK, TX), and change peripheral every eight.
pub fn block_for(clock: u8, data: u8) -> Option<usize> {
    let block = |pin: u8| usize::from(pin / 8 % 2);
    (clock % 4 == 2 && data % 4 == 3 && block(clock) == block(data)).then_some(block(clock))
}

impl Spi {
    pub fn new(spi0: pac::SPI0, spi1: pac::SPI1) -> Self {
        Self { spi0, spi1, max_hz: [0; 2] }
    }

    fn registers(&self, block: usize) -> &pac::spi0::RegisterBlock {
        if block == 0 { &self.spi0 } else { &self.spi1 }
    }

    /// Mode 0, eight bits, and the fastest clock within `max_hz`. The HAL's own choice may exceed it.
    pub fn set_up(&mut self, block: usize, max_hz: u32) {
        if core::mem::replace(&mut self.max_hz[block], max_hz) == max_hz {
            return;
        }
        let ratio = CLOCK_HZ.div_ceil(max_hz);
        let prescale = if ratio <= FAST_PRESCALE * 256 { FAST_PRESCALE } else { SLOW_PRESCALE };
        let spi = self.registers(block);
        spi.sspcr1().write(|w| w.sse().clear_bit());
        // SAFETY: the prescaler is even, as it must be, and any divider is valid.
        unsafe {
            spi.sspcpsr().write(|w| w.cpsdvsr().bits(prescale as u8));
            spi.sspcr0().write(|w| w.dss().bits(8 - 1).scr().bits((ratio.div_ceil(prescale) - 1) as u8));
        }
        spi.sspcr1().write(|w| w.sse().set_bit());
    }

    /// Returns when the last bit has left. What is received overflows its FIFO, which does not hinder sending.
    pub fn write(&mut self, block: usize, bytes: &[u8]) {
        let spi = self.registers(block);
        for &byte in bytes {
            while spi.sspsr().read().tnf().bit_is_clear() {}
            // SAFETY: any value is valid data.
            spi.sspdr().write(|w| unsafe { w.bits(byte.into()) });
        }
        while spi.sspsr().read().bsy().bit_is_set() {}
    }
}
