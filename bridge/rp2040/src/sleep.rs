//! Stops the processor until USB, the timer or BUSY has news. All the work is done in the main loop.
//!
//! A handler only masks its interrupt. Its return sets the event flag, so one that comes just before `wfe` is not lost.

use cortex_m::peripheral::NVIC;
use rp2040_hal::Timer;
use rp2040_hal::pac::{Interrupt, interrupt};
use rp2040_hal::timer::{Alarm, Alarm0, Instant};

use crate::chip::Rp2040;

pub struct Sleep {
    timer: Timer,
    alarm: Alarm0,
}

impl Sleep {
    pub fn new(mut timer: Timer) -> Self {
        let mut alarm = timer.alarm_0().unwrap();
        alarm.enable_interrupt();
        Self { timer, alarm }
    }

    /// It may return early.
    pub fn until(&mut self, due_us: Option<u64>, busy_pin: Option<u8>, chip: &mut Rp2040) {
        if let Some(due) = due_us.map(Instant::from_ticks)
            && (due <= self.timer.get_counter() || self.alarm.schedule_at(due).is_err())
        {
            return;
        }
        // With nothing due BUSY is of no interest, and a loose wire could keep the processor awake.
        let busy_pin = busy_pin.filter(|_| due_us.is_some());
        if let Some(pin) = busy_pin {
            chip.watch_edges(pin, true);
        }
        for interrupt in [Interrupt::USBCTRL_IRQ, Interrupt::TIMER_IRQ_0, Interrupt::IO_IRQ_BANK0] {
            // One whose cause has not been dealt with stays pending.
            NVIC::unpend(interrupt);
            // SAFETY: no critical section relies on these masks.
            unsafe { NVIC::unmask(interrupt) };
        }
        cortex_m::asm::wfe();
        // The caller polls next, and so sees whatever these stood for.
        self.alarm.clear_interrupt();
        if let Some(pin) = busy_pin {
            chip.watch_edges(pin, false);
            chip.forget_edges(pin);
        }
    }
}

#[interrupt]
fn USBCTRL_IRQ() {
    NVIC::mask(Interrupt::USBCTRL_IRQ);
}

#[interrupt]
fn TIMER_IRQ_0() {
    NVIC::mask(Interrupt::TIMER_IRQ_0);
}

#[interrupt]
fn IO_IRQ_BANK0() {
    NVIC::mask(Interrupt::IO_IRQ_BANK0);
}
