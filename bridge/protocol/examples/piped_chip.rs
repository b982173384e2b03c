//! The smallest port of the bridge: a chip whose pins, clock and serial line are lines of text on standard input
//! and output. `tests/firmware` runs the conformance suite on the device's logic through it.
//!
//! It takes `serial BYTE...` and `run UNTIL_NS`, and ends its answer to the latter with `NS ran`. It reports
//! `NS serial BYTE...`, `NS pin NUMBER STATE` and `NS pwm NUMBER DUTY`, and asks `NS level NUMBER`, which is 0 or 1.

use std::cell::RefCell;
use std::convert::Infallible;
use std::fmt::Arguments;
use std::io::{BufWriter, StdoutLock, Write, stdin, stdout};

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use inkwire_bridge::hal::{Chip, Mode, PinBoard};
use inkwire_bridge::{Capabilities, Device, Identity, Limits, Pins, Pull, Role};

const PIN_COUNT: u8 = 30;

struct World {
    now_ns: u64,
    pins: [(Mode, bool); PIN_COUNT as usize],
    output: BufWriter<StdoutLock<'static>>,
}

impl World {
    fn report(&mut self, event: Arguments<'_>) {
        writeln!(self.output, "{} {event}", self.now_ns).expect("the tests are listening");
    }

    /// The next line of input, which is empty at its end.
    fn listen(&mut self) -> String {
        self.output.flush().expect("the tests are listening");
        stdin().lines().next().and_then(Result::ok).unwrap_or_default()
    }

    fn change(&mut self, pin: u8, change: impl FnOnce(&mut (Mode, bool))) {
        change(&mut self.pins[usize::from(pin)]);
        let state = match self.pins[usize::from(pin)] {
            (Mode::Output, true) => "high",
            (Mode::Output, false) => "low",
            (Mode::Input(Pull::Up), _) => "pull-up",
            (Mode::Input(Pull::Down), _) => "pull-down",
            (Mode::Unused, _) => "open",
        };
        self.report(format_args!("pin {pin} {state}"));
    }
}

struct Pin<'w>(&'w RefCell<World>, u8);

impl ErrorType for Pin<'_> {
    type Error = Infallible;
}

impl OutputPin for Pin<'_> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.borrow_mut().change(self.1, |(_, high)| *high = false);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.borrow_mut().change(self.1, |(_, high)| *high = true);
        Ok(())
    }
}

impl InputPin for Pin<'_> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        let mut world = self.0.borrow_mut();
        world.report(format_args!("level {}", self.1));
        Ok(world.listen() == "1")
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|high| !high)
    }
}

struct PipedChip<'w>(&'w RefCell<World>);

impl DelayNs for PipedChip<'_> {
    fn delay_ns(&mut self, ns: u32) {
        self.0.borrow_mut().now_ns += u64::from(ns);
    }
}

impl<'w> Chip for PipedChip<'w> {
    type Pin = Pin<'w>;

    fn now_us(&mut self) -> u64 {
        self.0.borrow().now_ns / 1000
    }

    fn send(&mut self, wire: &[u8]) {
        let bytes: Vec<_> = wire.iter().map(u8::to_string).collect();
        self.0.borrow_mut().report(format_args!("serial {}", bytes.join(" ")));
    }

    fn can_use(&self, _: Role, pin: u8) -> bool {
        pin < PIN_COUNT
    }

    fn pin(&mut self, pin: u8) -> Pin<'w> {
        Pin(self.0, pin)
    }

    fn set_mode(&mut self, pin: u8, new: Mode) {
        self.0.borrow_mut().change(pin, |(mode, _)| *mode = new);
    }

    fn pwm(&mut self, pin: u8, duty: u16) {
        self.0.borrow_mut().report(format_args!("pwm {pin} {duty}"));
    }
}

fn main() {
    let pins = [(Mode::Unused, false); PIN_COUNT as usize];
    let world = RefCell::new(World { now_ns: 0, pins, output: BufWriter::new(stdout().lock()) });
    let usual = Role::ALL.iter().zip(2..8).fold(Pins::NONE, |pins, (&role, pin)| pins.with(role, pin));
    let identity = Identity::new("Piped chip", Capabilities::ALL, Limits::ESP, usual);
    let mut device =
        Device::new(PinBoard::new(PipedChip(&world)), identity, vec![0; Limits::ESP.memory_len()]);
    loop {
        let line = world.borrow_mut().listen();
        match line.split_once(' ') {
            Some(("serial", bytes)) => {
                device.receive(
                    &bytes.split(' ').map(|byte| byte.parse().expect("a byte")).collect::<Vec<u8>>(),
                );
            }
            Some(("run", until)) => {
                let until_ns: u64 = until.parse().expect("a time");
                while world.borrow().now_ns < until_ns {
                    let due_ns = device.poll().map_or(until_ns, |due_us| until_ns.min(due_us * 1000));
                    let mut world = world.borrow_mut();
                    world.now_ns = world.now_ns.max(due_ns);
                }
                world.borrow_mut().report(format_args!("ran"));
            }
            _ => return,
        }
    }
}
