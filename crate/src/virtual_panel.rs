//! The emulator behind embedded-hal 1.0's traits, so that a real driver runs in a unit test.
//!
//! ```
//! use embedded_hal::{digital::{InputPin, OutputPin}, spi::SpiDevice};
//! use inkwire::{panel::Panel, virtual_panel::VirtualPanel};
//!
//! let panel = VirtualPanel::new(Panel::find("gdeh0154d67")?);
//! let (mut spi, mut dc, mut busy) = (panel.spi(), panel.dc(), panel.busy());
//! dc.set_low()?;
//! spi.write(&[0x12])?;
//! while busy.is_high()? {}
//!
//! assert!(panel.stream().to_string().ends_with("cmd 12\nwait\n"));
//! assert_eq!(panel.findings()?[0].rule, "missing-reset");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;
use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, InputPin, OutputPin};
use embedded_hal::spi::{self, Operation, SpiDevice};

use crate::check::{Finding, check};
use crate::emulator::{Emulator, LimitError, Route};
use crate::frame::Frame;
use crate::panel::Panel;
use crate::stream::{Op, Stream};

/// A driver that reads an unchanging BUSY this often in a row would do so for ever.
const STUCK_POLLS: u32 = 10_000;

/// A panel for a driver under test, which records what the driver does as a stream.
#[derive(Debug, Clone)]
pub struct VirtualPanel(Rc<RefCell<Bench>>);

#[derive(Debug)]
struct Bench {
    emulator: Emulator,
    stream: Stream,
    dc_is_high: bool,
    rst_is_low: bool,
    /// Time that has passed but is not in the stream yet.
    pending: Duration,
    /// The reads of BUSY since the last command.
    polls: u32,
}

impl Bench {
    fn record(&mut self, op: Op) {
        self.flush_delay();
        self.stream.push(op);
    }

    fn flush_delay(&mut self) {
        let ms = u32::try_from(std::mem::take(&mut self.pending).as_millis()).unwrap_or(u32::MAX);
        self.stream.extend((ms > 0).then_some(Op::Delay(ms)));
    }

    fn pass(&mut self, ns: u32) {
        let time = Duration::from_nanos(ns.into());
        self.emulator.advance(time);
        if !self.rst_is_low {
            self.pending += time;
        }
    }

    fn write(&mut self, bytes: &[u8]) {
        if self.rst_is_low {
            return;
        }
        if self.dc_is_high {
            self.emulator.data(bytes);
            // Data before any command means nothing to the panel, and has no place in a stream.
            if self.stream.ops().rev().any(|op| op.code().is_some()) {
                self.record(Op::Data(bytes.to_vec()));
            }
            return;
        }
        for &code in bytes {
            self.emulator.command(code);
            self.record(Op::command(code, []));
            // Some drivers ask for the status between their reads of BUSY, which is still one wait.
            if !matches!(self.emulator.route, Route::To(command) if command.allowed_while_busy) {
                self.polls = 0;
            }
        }
    }

    fn read(&mut self, buffer: &mut [u8]) {
        self.emulator.read(buffer);
        if !buffer.is_empty() {
            self.record(Op::Read(buffer.len() as u32));
        }
    }

    /// The first read finds the controller busy. A driver that asks again is waiting, so time skips ahead.
    fn poll(&mut self) -> Result<bool, StuckError> {
        self.polls = self.polls.saturating_add(1);
        if self.polls > 1 {
            self.emulator.wait();
            self.pending = Duration::ZERO;
        }
        let has_waited = self.polls > 1 || !self.emulator.is_busy();
        if has_waited && self.stream.ops().next_back() != Some(&Op::Wait) {
            self.record(Op::Wait);
        }
        if self.polls > STUCK_POLLS { Err(StuckError) } else { Ok(self.emulator.busy_pin_is_high()) }
    }
}

impl VirtualPanel {
    /// A panel that has just been given power.
    pub fn new(panel: &Panel) -> Self {
        Self(Rc::new(RefCell::new(Bench {
            emulator: Emulator::new(panel),
            stream: Stream::new(Some(&panel.id)),
            dc_is_high: false,
            rst_is_low: false,
            pending: Duration::ZERO,
            polls: 0,
        })))
    }

    /// The bus, with its chip select.
    pub fn spi(&self) -> Spi {
        Spi(self.clone())
    }

    /// The D/C pin.
    pub fn dc(&self) -> Pin {
        Pin { panel: self.clone(), is_reset: false }
    }

    /// The RST pin.
    pub fn rst(&self) -> Pin {
        Pin { panel: self.clone(), is_reset: true }
    }

    /// The BUSY pin.
    pub fn busy(&self) -> Busy {
        Busy(self.clone())
    }

    /// A delay that passes in the panel's time only.
    pub fn delay(&self) -> Delay {
        Delay(self.clone())
    }

    /// What the glass shows.
    pub fn picture(&self) -> Frame {
        self.0.borrow().emulator.picture()
    }

    /// All that the driver has done.
    pub fn stream(&self) -> Stream {
        let mut bench = self.0.borrow_mut();
        bench.flush_delay();
        bench.stream.clone()
    }

    /// What the checker finds in [`Self::stream`].
    pub fn findings(&self) -> Result<Vec<Finding>, LimitError> {
        let stream = self.stream();
        check(self.0.borrow().emulator.panel(), &stream)
    }

    /// A copy of the emulator as it stands.
    pub fn emulator(&self) -> Emulator {
        self.0.borrow().emulator.clone()
    }
}

/// A [`VirtualPanel`]'s bus.
#[derive(Debug, Clone)]
pub struct Spi(VirtualPanel);

impl spi::ErrorType for Spi {
    type Error = Infallible;
}

impl SpiDevice for Spi {
    /// The panel has one data line, so a transfer is a read after a command that answers, and else a write.
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Infallible> {
        let mut bench = self.0.0.borrow_mut();
        for operation in operations {
            let answers =
                bench.dc_is_high && matches!(bench.emulator.route, Route::To(open) if open.reads > 0);
            match operation {
                Operation::Write(bytes) => bench.write(bytes),
                Operation::Read(buffer) => bench.read(buffer),
                Operation::Transfer(buffer, _) | Operation::TransferInPlace(buffer) if answers => {
                    bench.read(buffer)
                }
                Operation::Transfer(_, bytes) => bench.write(bytes),
                Operation::TransferInPlace(bytes) => bench.write(bytes),
                Operation::DelayNs(ns) => bench.pass(*ns),
            }
        }
        Ok(())
    }
}

/// A [`VirtualPanel`]'s D/C or RST pin.
#[derive(Debug, Clone)]
pub struct Pin {
    panel: VirtualPanel,
    is_reset: bool,
}

impl Pin {
    fn set(&mut self, is_high: bool) -> Result<(), Infallible> {
        let mut bench = self.panel.0.borrow_mut();
        if !self.is_reset {
            bench.dc_is_high = is_high;
        } else if !std::mem::replace(&mut bench.rst_is_low, !is_high) && !is_high {
            bench.emulator.reset();
            bench.record(Op::Reset);
            bench.polls = 0;
        }
        Ok(())
    }
}

impl digital::ErrorType for Pin {
    type Error = Infallible;
}

impl OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.set(false)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.set(true)
    }
}

/// A [`VirtualPanel`]'s BUSY pin.
#[derive(Debug, Clone)]
pub struct Busy(VirtualPanel);

/// The driver waits for a level of BUSY that will never come. On a real panel it would hang.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("BUSY will never change: the driver waits for the wrong level, or for a controller in deep sleep")]
pub struct StuckError;

impl digital::Error for StuckError {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

impl digital::ErrorType for Busy {
    type Error = StuckError;
}

impl InputPin for Busy {
    fn is_high(&mut self) -> Result<bool, StuckError> {
        self.0.0.borrow_mut().poll()
    }

    fn is_low(&mut self) -> Result<bool, StuckError> {
        self.is_high().map(|is_high| !is_high)
    }
}

/// A [`VirtualPanel`]'s delay.
#[derive(Debug, Clone)]
pub struct Delay(VirtualPanel);

impl DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.0.0.borrow_mut().pass(ns);
    }
}
