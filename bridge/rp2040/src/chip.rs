//! The RP2040's pins by number. The HAL gives each pin a type, which cannot follow a host's choice.

use core::arch::asm;
use core::convert::Infallible;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use inkwire_bridge::hal::{Chip, Mode};
use inkwire_bridge::{Pull, Role};
use rp2040_hal::pac::io_bank0::gpio::gpio_ctrl::FUNCSEL_A as Function;
use rp2040_hal::{Timer, pac};

use crate::spi::{self, Spi};
use crate::usb::Outbox;

/// Of the processor and the peripherals alike.
pub const CLOCK_HZ: u32 = 125_000_000;
const PIN_COUNT: u8 = 30;
/// EDGE_LOW and EDGE_HIGH, among a pin's four interrupt bits.
const EDGES: u32 = 0b1100;

/// Puts the peripherals that are used here in their state after power-up.
pub fn restart_peripherals(resets: &pac::RESETS) {
    for held in [true, false] {
        resets.reset().modify(|_, w| {
            w.io_bank0().bit(held).pads_bank0().bit(held).pwm().bit(held).spi0().bit(held).spi1().bit(held)
        });
    }
    loop {
        let done = resets.reset_done().read();
        if done.io_bank0().bit()
            && done.pads_bank0().bit()
            && done.pwm().bit()
            && done.spi0().bit()
            && done.spi1().bit()
        {
            return;
        }
    }
}

fn sio() -> &'static pac::sio::RegisterBlock {
    // SAFETY: only GPIO_IN and the atomic set and clear registers are used through this.
    unsafe { &*pac::SIO::ptr() }
}

/// A pin, as its bit in the SIO's registers.
pub struct Pin(u32);

impl ErrorType for Pin {
    type Error = Infallible;
}

impl OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        // SAFETY: any mask is valid.
        sio().gpio_out_clr().write(|w| unsafe { w.bits(self.0) });
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        // SAFETY: any mask is valid.
        sio().gpio_out_set().write(|w| unsafe { w.bits(self.0) });
        Ok(())
    }
}

impl InputPin for Pin {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(sio().gpio_in().read().bits() & self.0 != 0)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|high| !high)
    }
}

pub struct Rp2040 {
    pub outbox: Outbox,
    timer: Timer,
    spi: Spi,
    io: pac::IO_BANK0,
    pads: pac::PADS_BANK0,
    pwm: pac::PWM,
}

impl Rp2040 {
    pub fn new(timer: Timer, spi: Spi, io: pac::IO_BANK0, pads: pac::PADS_BANK0, pwm: pac::PWM) -> Self {
        Self { outbox: Outbox::new(), timer, spi, io, pads, pwm }
    }

    /// Lets the pin's edges raise IO_IRQ_BANK0, those since they were last forgotten too, or stops that.
    pub fn watch_edges(&mut self, pin: u8, watch: bool) {
        let edges = if watch { EDGES << (pin % 8 * 4) } else { 0 };
        // SAFETY: any mask is valid.
        self.io.proc0_inte(usize::from(pin / 8)).write(|w| unsafe { w.bits(edges) });
    }

    pub fn forget_edges(&mut self, pin: u8) {
        // SAFETY: any mask is valid.
        self.io.intr(usize::from(pin / 8)).write(|w| unsafe { w.bits(EDGES << (pin % 8 * 4)) });
    }

    fn set_function(&mut self, pin: u8, function: Function) {
        self.io.gpio(pin.into()).gpio_ctrl().write(|w| w.funcsel().variant(function));
    }

    fn set_pull(&mut self, pin: u8, pull: Pull) {
        self.pads
            .gpio(pin.into())
            .write(|w| w.ie().set_bit().pue().bit(pull == Pull::Up).pde().bit(pull == Pull::Down));
    }
}

impl DelayNs for Rp2040 {
    fn delay_ns(&mut self, ns: u32) {
        const TURN_NS: u32 = 3 * (1_000_000_000 / CLOCK_HZ);
        // SAFETY: it only counts down a register. `cortex_m::asm::delay` would take three times as long as asked.
        unsafe {
            asm!("2:", "subs {ns}, #{turn}", "bhi 2b", ns = inout(reg) ns => _, turn = const TURN_NS, options(nomem, nostack));
        }
    }
}

impl Chip for Rp2040 {
    type Pin = Pin;

    fn now_us(&mut self) -> u64 {
        self.timer.get_counter().ticks()
    }

    fn send(&mut self, wire: &[u8]) {
        if self.outbox.capacity() - self.outbox.len() < wire.len() {
            // Nobody has read for a long while, and whoever reads next has more use for the newest.
            self.outbox.clear();
        }
        for &byte in wire {
            self.outbox.push_back(byte).ok();
        }
    }

    fn can_use(&self, _: Role, pin: u8) -> bool {
        pin < PIN_COUNT
    }

    fn pin(&mut self, pin: u8) -> Pin {
        Pin(1 << pin)
    }

    fn set_mode(&mut self, pin: u8, mode: Mode) {
        match mode {
            Mode::Unused => self.set_pull(pin, Pull::Down),
            Mode::Input(pull) => self.set_pull(pin, pull),
            Mode::Output => {}
        }
        // SAFETY: any mask is valid.
        unsafe {
            if mode == Mode::Output {
                sio().gpio_oe_set().write(|w| w.bits(1 << pin));
            } else {
                sio().gpio_oe_clr().write(|w| w.bits(1 << pin));
            }
        }
        self.set_function(pin, if mode == Mode::Unused { Function::NULL } else { Function::SIO });
    }

    /// At 1.9 kHz. The counter stops one short of 65535, so that the greatest duty is a steady high.
    fn pwm(&mut self, pin: u8, duty: u16) {
        let slice = self.pwm.ch(usize::from(pin / 2 % 8));
        // SAFETY: any count is valid.
        unsafe {
            slice.top().write(|w| w.top().bits(u16::MAX - 1));
            slice.cc().write(|w| w.a().bits(duty).b().bits(duty));
        }
        slice.csr().write(|w| w.en().set_bit());
        self.set_function(pin, Function::PWM);
    }

    fn spi_write(&mut self, clock: u8, data: u8, max_hz: u32, bytes: &[u8]) -> bool {
        let Some(block) = spi::block_for(clock, data) else { return false };
        self.spi.set_up(block, max_hz);
        self.set_function(clock, Function::SPI);
        self.set_function(data, Function::SPI);
        self.spi.write(block, bytes);
        true
    }
}
